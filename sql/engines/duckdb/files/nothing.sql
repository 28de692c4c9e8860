{# No rows: the baskets of an empty file. #}
select cast([] as varchar[]) as items where false
