{# The planner takes explode() to give one row for each it gets, so it could take the large stream
   for the smaller side, or shuffle all of it. #}
select /*+ broadcast(source) */ * from {{ table }} as source
