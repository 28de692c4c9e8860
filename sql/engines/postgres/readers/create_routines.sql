{# Takes what readers/create_routines.sql does. Creates the functions unless they are up to date.
   They find their model when called, so they are the same for all, and outlast the last one. #}
{% import "grants.sql" as grants %}
{% set names = interface.READERS | list + ["models"] %}
do $renewal$
declare
    definitions text := $definitions$
{% include "readers/functions.sql" %}

$definitions$;
    {# In each body, where no dump leaves it out. #}
    mark text := '-- imsc_sql ' || md5(definitions);
    older record;
    allowed record;
begin
    if {{ names | length }} > (
        select count(*) from pg_catalog.pg_proc
        where pronamespace = to_regnamespace('{{ schema }}') and starts_with(prosrc, mark)
    ) then
        {# The first runs of two models may both get here. #}
        perform pg_advisory_xact_lock(hashtextextended('imsc_sql functions', 0));
        execute replace(definitions, 'as $body$', 'as $body$' || mark);

        {# One with fewer parameters would make every call ambiguous. It hands over its owner and
           who may call it, and goes. #}
        for older in
            select former.*, cast(heir.oid as regprocedure) as heir, pg_get_function_arguments(former.oid) as parameters
            from pg_catalog.pg_proc as heir
            join pg_catalog.pg_proc as former using (pronamespace, proname, prorettype)
            where pronamespace = to_regnamespace('{{ schema }}')
                and starts_with(heir.prosrc, mark) and not starts_with(former.prosrc, mark)
        loop
            execute format('alter function %s owner to %s', older.heir, cast(older.proowner as regrole));
            for allowed in
                select distinct grantee
                from pg_catalog.pg_proc, aclexplode(coalesce(proacl, acldefault('f', proowner)))
                where oid = older.heir
            loop
                execute format('revoke all on function %s from %s', older.heir, {{ grants.role("allowed.grantee") }});
            end loop;
            for allowed in select * from aclexplode(coalesce(older.proacl, acldefault('f', older.proowner))) loop
                execute format(
                    'grant execute on function %s to %s %s', older.heir, {{ grants.role("allowed.grantee") }},
                    case when allowed.is_grantable then 'with grant option' end
                );
            end loop;
            begin
                execute format('drop function %s', cast(older.oid as regprocedure));
            exception when dependent_objects_still_exist then
                {# A user's view calls it. So it stays under another name, and calls its heir. #}
                execute format(
                    'create or replace function {{ schema }}.%1$s(%2$s) returns setof {{ schema }}.%1$s_row language plpgsql stable as %3$L',
                    older.proname, older.parameters, format(
                        'begin return query select * from {{ schema }}.%s(%s); end', older.proname, array_to_string(older.proargnames, ', ')
                    )
                );
                execute format('alter function %s rename to %s_%s', cast(older.oid as regprocedure), older.proname, older.pronargs);
            end;
        end loop;
    end if;
end
$renewal$
