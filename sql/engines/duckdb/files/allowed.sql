{# One row: whether the connection may read files. Python must not open what DuckDB would refuse. #}
select current_setting('enable_external_access')
