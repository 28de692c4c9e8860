{# Takes the bare name of the schema, and names of macros. A row: a stored macro with such a name, as
   (schema, name, whether it is ours). main.maintain is among them. #}
select schema_name, lower(function_name), coalesce(contains(macro_definition, 'imsc_sql_routine'), false)
from duckdb_functions()
where database_name = current_database()
    and lower(schema_name) in ({{ schema | literal }}, 'main')
    and lower(function_name) in ({{ names | map("literal") | join(", ") }})
