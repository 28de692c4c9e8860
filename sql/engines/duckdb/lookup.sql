{# The planner takes UNNEST to give one row for each it gets. It would think the large stream the
   smaller side, and build its hash table there; through a list, this side looks like one row. #}
select unnest(entry) from (select unnest(list(source)) as entry from {{ table }} as source)
