{# A row: a table or view outside the product's schema, named as the user would type it. #}
select
    case
        when table_catalog not in (current_database(), 'temp')
            then concat_ws('.', table_catalog, table_schema, table_name)
        when table_schema <> 'main' then concat_ws('.', table_schema, table_name)
        else table_name
    end as name
from information_schema.tables
where table_schema <> {{ schema | literal }}
order by name asc
