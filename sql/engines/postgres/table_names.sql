{# A row: a readable table or view outside the product's schema, named as the user would type it. #}
select case when pg_table_is_visible(pg_class.oid) then cast(relname as text) else nspname || '.' || relname end as name
from pg_catalog.pg_class
join pg_catalog.pg_namespace on pg_namespace.oid = relnamespace
where relkind in ('r', 'p', 'm', 'v', 'f')
    and not relispartition
    and nspname not in ('pg_catalog', 'information_schema', {{ schema | literal }})
    and not pg_is_other_temp_schema(relnamespace)
    and has_any_column_privilege(pg_class.oid, 'select')
order by name
