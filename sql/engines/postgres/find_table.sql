{# Takes the ways to read a name, each as its parts. A row (at most one): the table or view that the
   first of them means, and whether reading it twice is cheap and gives the same rows. #}
with readings (preference, database, name) as (
    values
    {% for parts in readings %}
        ({{ loop.index }}, {{ parts[0] | literal if parts | length == 3 else "current_database()" }}, {{ parts[-2:] | map("name") | join(".") | literal }}){{ "," if not loop.last else "" }}
    {% endfor %}
)

select
    format('%I.%I', nspname, relname) as reference,
    relkind in ('r', 'p', 'm')
        and current_setting('transaction_isolation') in ('repeatable read', 'serializable') as is_stable
from readings
join pg_catalog.pg_class on pg_class.oid = to_regclass(readings.name)
join pg_catalog.pg_namespace on pg_namespace.oid = relnamespace
where readings.database = current_database() and relkind in ('r', 'p', 'm', 'v', 'f')
order by preference
limit 1
