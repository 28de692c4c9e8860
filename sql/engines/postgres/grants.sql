{# Macros: who may use a table or view. #}

{# A PL/pgSQL block. Takes the name of a new relation, and a condition on pg_class that picks others.
   Gives it their owner, and just the grants that they all have. With no others it stays as it is. #}
{% macro inherit(relation, others) -%}
declare
    heir regclass := {{ relation | literal }};
    command text;
begin
    for command in
        with others as (
            select oid, relowner, coalesce(relacl, acldefault('r', relowner)) as acl
            from pg_catalog.pg_class
            where {{ others }} and oid <> heir
        ),

        granted as (
            select oid, '' as columns, grantee, privilege_type, is_grantable from others, aclexplode(acl)
            union
            select oid, format('(%I)', attname), grantee, privilege_type, is_grantable
            from others join pg_catalog.pg_attribute on attrelid = oid, aclexplode(attacl)
            where attname in (select attname from pg_catalog.pg_attribute where attrelid = heir)
        ),

        commands (stage, statement) as (
            select 1, format('alter table %s owner to %s', heir, cast(relowner as regrole)) from others
            union
            {# Default privileges may have given it more. #}
            select 2, format('revoke all on %s from %s', heir, {{ role("grantee") }})
            from pg_catalog.pg_class, aclexplode(relacl)
            where oid = heir and exists (select from others)
            union
            select 3, format(
                'grant %s %s on %s to %s %s', privilege_type, columns, heir, {{ role("grantee") }},
                case when bool_or(is_grantable) then 'with grant option' end
            )
            from granted
            group by columns, grantee, privilege_type
            having count(distinct oid) = (select count(*) from others)
        )

        select statement from commands order by stage
    loop
        execute command;
    end loop;
end;
{%- endmacro %}

{% macro role(oid) %}case {{ oid }} when 0 then 'public' else cast(cast({{ oid }} as regrole) as text) end{% endmacro %}
