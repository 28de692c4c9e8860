{# Takes the options, the text that stands for one left out, and the folders of our packages.
   Defines imsc.maintain(), which runs in its caller's transaction and with its caller's rights. #}
{% import "sql_api/python.sql" as python %}
{% set is_ours = "proname = 'maintain' and prorettype = to_regtype('imsc.maintain_run')" %}
{% set body %}
{{ python.imports(folders) }}
arguments = dict(zip({{ ["name"] + options | list }}, args))
{# PL/Python quotes this line under every error, so it is kept short. #}
return plpython.call(plpy, arguments)
{% endset %}
create or replace function imsc.maintain(
    name text
{%- for name, option in options.items() %},
    {{ name }} {{ "boolean default false" if option.default is false else "imsc.maintain_argument default " ~ omitted | literal }}
{%- endfor %}

)
returns setof imsc.maintain_run
language plpython3u volatile security invoker rows 1
as {{ body | literal }};

{# One installed with fewer options would stay beside this one, and make every call ambiguous. So it
   hands over its owner and who may call it, and goes. #}
do $older$
declare
    newer regprocedure;
    older record;
    allowed record;
begin
    select oid into newer from pg_catalog.pg_proc
    where {{ is_ours }} and pronargs = {{ options | length + 1 }};
    for older in select oid, proowner, proacl from pg_catalog.pg_proc where {{ is_ours }} and oid <> newer loop
        execute format('alter function %s owner to %s', newer, cast(older.proowner as regrole));
        execute format('revoke all on function %s from public', newer);
        for allowed in select * from aclexplode(coalesce(older.proacl, acldefault('f', older.proowner))) loop
            execute format(
                'grant execute on function %s to %s %s',
                newer,
                case when allowed.grantee = 0 then 'public' else cast(cast(allowed.grantee as regrole) as text) end,
                case when allowed.is_grantable then 'with grant option' end
            );
        end loop;
        execute format('drop function %s', cast(older.oid as regprocedure));
    end loop;
end
$older$;

comment on function imsc.maintain is 'imsc_sql'
