{# Which lines of a source a run has to take in (arrivals.py). #}
{% import "delta/watermark.sql" as marks %}

{# Takes lines and a Watermark. A row: a line from its start on, or with no value at all, and whether
   the last run could have read it. #}
{% macro since() %}
{% call(condition) marks.scans(watermark, "mark") %}
select *, coalesce(mark <= {{ marks.last(watermark) }}, true) as is_old from {{ lines }} as lines where {{ condition }}
{% endcall %}
{% endmacro %}

{# Takes lines. A row (at most one): if there is any. #}
{% macro any_line() %}
select 1 from {{ lines }} as lines limit 1
{% endmacro %}

{# Takes lines and a first key. A row: a line of a basket with a higher one. #}
{% macro after_key() %}
select * from {{ lines }} as lines where {{ sql.as_item("key_0") }} > cast({{ last_key | literal }} as {{ key_type }})
{% endmacro %}

{# Takes lines and the stored baskets. A row: a stored basket whose first key is below every line's. #}
{% macro pruned() %}
select {{ common.columns("history", keys) }}, history.fingerprint
from {{ history }} as history
where history.key_0 < (
    select key_0 from {{ lines }} as lines where {{ common.has_key(keys) }} order by key_0 asc limit 1
)
{% endmacro %}

{# Takes lines and the stored baskets. A row: the key of a basket that is new, or whose lines do not
   hash as they did. If the lines are the whole source, also that of a basket which is gone. #}
{% macro stale_keys() %}
with fingerprints as (
    select {{ keys | join(", ") }}, sum({{ sql.row_hash(hashed) }}) as fingerprint
    from {{ lines }} as lines
    where {{ common.has_key(keys) }}
    group by {{ keys | join(", ") }}
)

select
{% for key in keys %}
    coalesce(fingerprints.{{ key }}, history.{{ key }}) as {{ key }},
{% endfor %}
    history.key_0 is not null as is_stored
from fingerprints
{{ "full" if is_whole_source else "left" }} join {{ history }} as history on {{ common.same_key("history", "fingerprints", keys) }}
where fingerprints.fingerprint is distinct from history.fingerprint or fingerprints.key_0 is null
{% endmacro %}

{# Takes a table, and another of distinct keys. A row: a row of the first with one of those keys. #}
{% macro with_keys() %}
select source.*
from {{ table }} as source
join {{ wanted }} as wanted on {{ common.same_key("source", "wanted", keys) }}
{% endmacro %}
