{# Takes the bare name of a schema. One row: whether the current database has it. #}
select count(*) > 0
from information_schema.schemata
where catalog_name = current_database() and lower(schema_name) = {{ schema | literal }}
