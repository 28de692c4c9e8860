{# Takes a query and a limit. A row is one of its first rows. #}
select * from ({{ query }}) as result limit {{ limit }}
