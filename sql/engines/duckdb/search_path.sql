{# One row: where a bare name is looked up. With nothing set, the list is empty. #}
select coalesce(nullif(array_to_string(current_schemas(false), ','), ''), current_schema())
