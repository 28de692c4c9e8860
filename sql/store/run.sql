{# Takes a run. One row: that run, with the time (UTC) at which it ended. #}
select
    cast({{ run.model | literal }} as {{ sql.text() }}) as model,
    cast({{ run.run }} as bigint) as run,
    cast({{ run.scenario | literal }} as {{ sql.text() }}) as scenario,
{% for column in ["baskets", "added", "removed"] %}
    cast({{ run[column] }} as bigint) as {{ column }},
{% endfor %}
    cast({{ (run.min_support and run.min_support | string) | literal }} as {{ sql.double() }}) as min_support,
{% for column in [
    "min_count", "cpt", "itemsets", "winners", "persistent", "losers", "candidates", "history_candidates"
] %}
    cast({{ run[column] | literal }} as bigint) as {{ column }},
{% endfor %}
    cast({{ run.seconds }} as {{ sql.double() }}) as seconds,
    {{ sql.utc_time(finished_microseconds) }} as finished_at
