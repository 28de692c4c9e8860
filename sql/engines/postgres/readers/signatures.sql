{# The types that the functions take and return. A function has one signature for all models, so its
   items are text. #}

{# By the type of an option's domain. #}
{% set parameters = {
    "table": "regclass", "text": "text", "choice": "text", "boolean": "boolean", "items": "text[]",
    "whole": "bigint", "fraction": "numeric", "double": "double precision",
} %}

{% set real = "double precision" %}
{% set rule = {
    "antecedent": "text[]", "consequent": "text[]", "count": "bigint", "support": real,
    "confidence": real, "lift": real, "antecedent_support": real, "consequent_support": real,
    "leverage": real, "conviction": real, "zhangs_metric": real, "jaccard": real,
    "certainty": real, "kulczynski": real, "p_value": real,
} %}
{% set advice = {"item": "text", "confidence": real, "lift": real, "antecedent": "text[]"} %}
{% set columns = {
    "itemsets": {"items": "text[]", "size": "integer", "count": "bigint", "support": real},
    "rules": rule,
    "highlights": dict(rule, extra_baskets=real),
    "measure": {
        "antecedent": "text[]", "consequent": "text[]", "segment": "text", "baskets": "bigint",
        "count": "bigint", "support": real, "confidence": real, "lift": real,
        "antecedent_value": "numeric", "consequent_value": "numeric", "basket_value": "numeric",
    },
    "related": {"item": "text", "count": "bigint", "expected": real, "confidence": real, "lift": real},
    "baskets": {"basket": "text", "items": "text[]"},
    "recommend_for": dict({"cart": "jsonb"}, **advice),
    "recommend": advice,
    "changes": {"items": "text[]", "change": "text", "old_count": "bigint", "new_count": "bigint"},
    "runs": {
        "model": "text", "run": "bigint", "scenario": "text", "baskets": "bigint", "added": "bigint",
        "removed": "bigint", "min_support": real, "min_count": "bigint", "cpt": "bigint",
        "itemsets": "bigint", "winners": "bigint", "persistent": "bigint", "losers": "bigint",
        "candidates": "bigint", "history_candidates": "bigint", "seconds": real, "finished_at": "timestamp",
    },
    "models": {
        "model": "text", "run": "bigint", "baskets": "bigint", "min_support": real, "min_count": "bigint",
        "max_size": "bigint", "itemsets": "bigint", "finished_at": "timestamp",
        "itemsets_view": "text", "rules_view": "text",
    },
} %}

{% macro is_valid(name, domain) -%}
{% if domain.type == "choice" %}
{{ name }} is not null and {{ name }} in ({{ domain.choices | map("literal") | join(", ") }})
{%- elif domain.type == "boolean" %}
{{ name }} is not null
{%- elif domain.type == "whole" %}
{{ name }} is null or {{ name }} >= {{ domain.lowest | default(1) }}
{%- else %}
{{ name }} is null or {{ name }} between 0 and {{ domain.highest }}
{%- endif %}
{%- endmacro %}
