{# Takes the stored schema's name. A row is a name that may be typed: its kind, what it belongs to
   (a schema, a table, a macro or a category of keywords), and the name. A model's own tables are left out. #}
with visible_columns as (
    select schema_name, table_name, column_name
    from duckdb_columns()
    where not internal
        and not (schema_name = {{ schema | literal }} and regexp_matches(table_name, '^model_[0-9a-f]{16}_'))
),

functions as (
    select * from duckdb_functions() where regexp_matches(function_name, '^[a-z]')
)

select 'table', schema_name, table_name from visible_columns
union
select 'column', table_name, column_name from visible_columns
union
select 'schema', '', schema_name from visible_columns
union
select 'function', if(internal, '', schema_name), function_name from functions
union
select 'argument', function_name, unnest(parameters[2:]) from functions where not internal
union
select 'keyword', keyword_category, keyword_name from duckdb_keywords()
order by 3
