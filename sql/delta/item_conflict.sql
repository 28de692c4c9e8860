{# Takes the distinct rows of an item table. A row (at most one): an item that has several of them,
   or (true) that is called as a group is. #}
select item, false as is_a_group from {{ rows }} as item_rows group by item having count(*) > 1
{% for group in groups %}
union all
select item, true from {{ rows }} as item_rows where item in (select {{ group }} from {{ rows }} as others)
{% endfor %}
order by item asc
limit 1
