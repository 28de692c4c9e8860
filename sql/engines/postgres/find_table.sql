{# Takes the ways to read a name, each as its parts. A row (at most one): the table or view that the
   first of them means, and whether reading it twice is cheap and gives the same rows.
   It asks functions, since pg_class would give the names as they were at the snapshot. #}
with readings (preference, database, schemas, name) as (
    values
    {% for parts in readings %}
        (
            {{ loop.index }},
            {{ parts[0] | literal if parts | length == 3 else "current_database()" }},
            {{ "array[" ~ parts[-2] | literal ~ "]" if parts | length > 1 else "cast(current_schemas(true) as text[])" }},
            {{ parts[-1] | literal }}
        ){{ "," if not loop.last else "" }}
    {% endfor %}
),

found as materialized (
    select preference, place, reference, to_regclass(reference) as relation
    from readings,
        unnest(schemas) with ordinality as path (schema, place),
        format('%I.%I', schema, name) as reference
    where database = current_database()
)

select
    reference,
    coalesce(type in ('table', 'materialized view'), false)
        and current_setting('transaction_isolation') in ('repeatable read', 'serializable') as is_stable
from found, pg_identify_object(cast('pg_class' as regclass), relation, 0)
where relation is not null and (identity is null or type in ('table', 'view', 'materialized view', 'foreign table'))
order by preference, place
limit 1
