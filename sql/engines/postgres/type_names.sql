{# Takes types as (oid, modifier). A row: the name of each, as a cast spells it under any search path.
   A domain gives its base type, as the server reports it to a client but not to PL/Python. #}
with recursive types (place, type_oid, modifier, depth) as (
    values
    {% for oid, modifier in types %}
        ({{ loop.index }}, cast({{ oid }} as oid), {{ modifier }}, 0){{ "," if not loop.last else "" }}
    {% endfor %}
    union all
    select place, typbasetype, typtypmod, depth + 1
    from types
    join pg_catalog.pg_type on oid = type_oid and typtype = 'd'
)

select distinct on (place)
    case when schema = 'pg_catalog' or starts_with(spelling, schema || '.') then spelling
        else schema || '.' || spelling end
from types, format_type(type_oid, modifier) as spelling, pg_identify_object(cast('pg_type' as regclass), type_oid, 0)
order by place, depth desc
