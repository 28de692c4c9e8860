{# One row: where a bare name is looked up. #}
select array_to_string(current_schemas(false), ',')
