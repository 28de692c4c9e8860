{# Takes the models, and the rows of all their state tables and of all their runs tables.
   A row: a model, as its last run left it. #}
{% set joins_whole_sets = true %}
{% if models %}
select
    state.name as model, state.run, state.baskets, runs.min_support, state.min_count, state.max_size,
    state.itemsets, runs.finished_at,
{% for reader in ["itemsets", "rules"] %}
    cast(case {{ sql.verbatim("state.name") }}
    {% for model in models %}
        when {{ model.name | literal }} then {{ (model.publication.views ~ "_" ~ reader if model.publication.views else none) | literal }}
    {% endfor %}
    end as {{ sql.text() }}) as {{ reader }}_view{{ "," if not loop.last else "" }}
{% endfor %}
from {{ states }} as state
join {{ runs }} as runs on runs.model = {{ sql.verbatim("state.name") }} and runs.run = state.run
order by {{ sql.verbatim("state.name") }} asc
{% else %}
select
    cast(null as {{ sql.text() }}) as model, cast(null as bigint) as run, cast(null as bigint) as baskets,
    cast(null as {{ sql.double() }}) as min_support, cast(null as bigint) as min_count,
    cast(null as bigint) as max_size, cast(null as bigint) as itemsets, {{ sql.utc_time(0) }} as finished_at,
    cast(null as {{ sql.text() }}) as itemsets_view, cast(null as {{ sql.text() }}) as rules_view
where false
{% endif %}
