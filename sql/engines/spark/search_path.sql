{# One row: where a bare name is looked up. #}
select concat(current_catalog(), '.', current_schema())
