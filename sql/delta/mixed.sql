{# Takes baskets. A row (at most one): the place of a dimension that has several values in one, and its key. #}
select mixed{% for key in keys %}, cast({{ key }} as {{ sql.text() }}) as shown_{{ key }}{% endfor %}

from {{ baskets }} as baskets
where mixed is not null
order by {{ keys | join(" asc, ") }} asc
limit 1
