{# The types that the functions take and return. A function has one signature for all models, so its
   items are text. #}

{% set parameters = {
    "kind": "text", "order_by": "text", "non_redundant": "boolean",
    "contains": "text[]", "antecedent": "text[]", "consequent": "text[]", "items": "text[]",
    "min_confidence": "numeric", "min_lift": "numeric", "max_p_value": "double precision",
    "max_consequent": "bigint", "max_candidates": "bigint", "top": "bigint", "run": "bigint",
} %}

{% set real = "double precision" %}
{% set columns = {
    "itemsets": {"items": "text[]", "size": "integer", "count": "bigint", "support": real},
    "rules": {
        "antecedent": "text[]", "consequent": "text[]", "count": "bigint", "support": real,
        "confidence": real, "lift": real, "antecedent_support": real, "consequent_support": real,
        "leverage": real, "conviction": real, "zhangs_metric": real, "jaccard": real,
        "certainty": real, "kulczynski": real, "p_value": real,
    },
    "recommend": {"item": "text", "confidence": real, "lift": real, "antecedent": "text[]"},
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

{% macro is_valid(name, interface) -%}
{% if name in interface.CHOICES %}
{{ name }} is not null and {{ name }} in ({{ interface.CHOICES[name] | map("literal") | join(", ") }})
{%- elif parameters[name] == "boolean" %}
{{ name }} is not null
{%- elif parameters[name] == "bigint" %}
{{ name }} is null or {{ name }} >= 1
{%- else %}
{{ name }} is null or {{ name }} between 0 and {{ interface.HIGHEST.get(name, 1) }}
{%- endif %}
{%- endmacro %}
