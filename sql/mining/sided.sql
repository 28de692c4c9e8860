{# Takes history (items) and the changed baskets (side, items), either of which may be none.
   A row: a basket and its side: 0 in history, 1 added, -1 removed. #}
{% set joins_whole_sets = true %}
{% if history %}
select 0 as side, items from {{ history }} as history
{% endif %}
{% if history and changed %}
union all
{% endif %}
{% if changed %}
select side, items from {{ changed }} as changed
{% endif %}
