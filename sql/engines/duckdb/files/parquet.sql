{# Takes a path. A row: a row of that Parquet file. #}
select * from read_parquet({{ path | literal }})
