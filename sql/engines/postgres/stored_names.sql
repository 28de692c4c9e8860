{# A row: a table or view in the product's schema. #}
select relname
from pg_catalog.pg_class
where relnamespace = to_regnamespace({{ schema | literal }}) and relkind in ('r', 'p', 'm', 'v', 'f')
