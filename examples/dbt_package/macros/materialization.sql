{# The dbt model's SELECT becomes a view, and the imsc model is kept equal to that view.
   `meta.imsc` holds the arguments of maintain(). #}
{% materialization imsc, adapter="duckdb" %}
    {% set view = this.incorporate(type="view") %}
    {% set existing = load_cached_relation(this) %}
    {% set call_maintain = imsc._call_maintain(view, config.get("meta", {}).get("imsc")) %}
    {% do imsc._require_plugin() %}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% if existing is not none and not existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call statement("source") %}
        create or replace view {{ view }} as (
            {{ compiled_code }}
        )
    {% endcall %}
    {% do persist_docs(view, model) %}
    {# maintain() sees only what is committed, and commits its own work. #}
    {% do adapter.commit() %}

    {% call statement("main", fetch_result=true, auto_begin=false) %}
        {{ call_maintain }}
    {% endcall %}
    {% set run = load_result("main").table.rows[0] %}
    {% set summary = "{}: {} baskets (+{} -{}), {} itemsets".format(
        run.scenario, run.baskets, run.added, run.removed, run.itemsets
    ) %}
    {% do store_raw_result("main", message=summary, code=run.scenario, rows_affected=run.itemsets | string) %}

    {% if post_hooks | selectattr("transaction") | list %}
        {{ run_hooks(post_hooks, inside_transaction=true) }}
        {% do adapter.commit() %}
    {% endif %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({"relations": [view]}) }}
{% endmaterialization %}


{% macro _call_maintain(view, settings) %}
    {% if settings is not mapping %}
        {% do exceptions.raise_compiler_error(
            "A model materialized as imsc needs its settings, as in "
            ~ "config(meta={'imsc': {'basket': 'order_id', 'item': 'product', 'min_support': 0.01}})."
        ) %}
    {% endif %}
    {% for taken in ["name", "source", "increment", "rebuild"] if taken in settings %}
        {% do exceptions.raise_compiler_error(
            "Remove " ~ taken ~ " from meta.imsc: the model's SELECT is the source, and --full-refresh rebuilds."
        ) %}
    {% endfor %}

    {# maintain() remembers settings, but one that leaves the project must stop applying. #}
    {% set arguments = {"source": view | string, "rebuild": should_full_refresh()} %}
    {% for setting in ["max_size", "exclude", "watermark", "event_time", "keep_last", "reserve", "separator", "date_format"] %}
        {% do arguments.update({setting: none}) %}
    {% endfor %}
    {% do arguments.update(settings) %}
    {{ return("call " ~ imsc._call("maintain", view, arguments)) }}
{% endmacro %}


{% macro _require_plugin() %}
    {% if not run_query("select 1 from duckdb_functions() where function_name = 'imsc_run'").rows %}
        {% do exceptions.raise_compiler_error(
            "The imsc plugin is not loaded. Add `plugins: [{module: imsc_sql.dbt}]` to this target in profiles.yml."
        ) %}
    {% endif %}
{% endmacro %}
