{# The dbt model's SELECT becomes a view, and the imsc model is kept equal to that view.
   `meta.imsc` holds the arguments of maintain().

   A trial run, under --empty or --sample, sees only some of the rows. It leaves alone a model that
   was made from all of them. Where there is none it makes a trial model, which the next run replaces. #}
{% materialization imsc, adapter="duckdb" %}
    {% set view = this.incorporate(type="view") %}
    {% set existing = load_cached_relation(this) %}
    {% set arguments = imsc._arguments(config.get("meta", {}).get("imsc")) %}
    {% do arguments.update(imsc._item_table(compiled_code, arguments)) %}
    {% set is_trial = flags.EMPTY or invocation_args_dict.get("sample") %}
    {% set old_sql = imsc._view_sql(view) %}
    {% set was_trial = old_sql and " AS imsc_trial" in old_sql %}
    {% set is_left_alone = is_trial and not was_trial and imsc._state_table(imsc.model_name(view)) %}

    {{ run_hooks(pre_hooks, inside_transaction=false) }}
    {{ run_hooks(pre_hooks, inside_transaction=true) }}
    {% if is_left_alone and existing is not none and existing.is_view %}
        {# Other jobs may refresh the model from the view, so that stays too. The SELECT is only checked. #}
        {% call statement("source") %}
            {{ config.get("sql_header") or "" }}
            describe {{ compiled_code }}
        {% endcall %}
    {% else %}
        {% do imsc._replace_view(view, existing, compiled_code, is_trial and not is_left_alone) %}
        {% do persist_docs(view, model) %}
    {% endif %}
    {% set starts_over = true if is_trial or was_trial else should_full_refresh() %}
    {# No rebuild by itself: a SELECT with a rolling date changes daily, and would lose the history. #}
    {% if arguments.watermark and not starts_over and old_sql and old_sql != imsc._view_sql(view) %}
        {% do log(
            "The SELECT of " ~ model.name ~ " has changed, but the rows behind its watermark stay as the "
            ~ "old one gave them. Use --full-refresh to read them again.", info=true
        ) %}
    {% endif %}
    {# maintain() sees only what is committed, and commits its own work. #}
    {% do adapter.commit() %}

    {% if is_left_alone %}
        {% do store_raw_result("main", message="left as it was", code="skipped", rows_affected="0") %}
    {% else %}
        {% do arguments.update(source=view, rebuild=starts_over) %}
        {% if is_trial %}
            {# Or a later run would take the rows before the sample as read. #}
            {% for option in ["watermark", "lookback"] if option in arguments %}
                {% do arguments.update({option: none}) %}
            {% endfor %}
        {% endif %}
        {% do imsc._maintain(view, arguments) %}
    {% endif %}

    {% if post_hooks | selectattr("transaction") | list %}
        {{ run_hooks(post_hooks, inside_transaction=true) }}
        {% do adapter.commit() %}
    {% endif %}
    {{ run_hooks(post_hooks, inside_transaction=false) }}
    {{ return({"relations": [view]}) }}
{% endmaterialization %}

{% materialization imsc, default %}
    {% do imsc._require_duckdb() %}
{% endmaterialization %}


{# Every option of maintain(). It remembers them, but one that leaves the project must stop applying,
   so that is passed as NULL. #}
{% macro _arguments(settings) %}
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
    {% set options = run_query(
        "select unnest(parameters[2:]) from duckdb_functions() where database_name = 'temp' and function_name = 'maintain'"
    ).rows | map("first") | list %}
    {% if not options %}
        {% do exceptions.raise_compiler_error(
            "The imsc plugin is not loaded. Add `plugins: [{module: imsc_sql.dbt}]` to this target in profiles.yml."
        ) %}
    {% endif %}
    {% for unknown in settings if unknown not in options %}
        {% do exceptions.raise_compiler_error(
            "meta.imsc has " ~ unknown ~ ", but the options of maintain() are " ~ options | join(", ") ~ "."
        ) %}
    {% endfor %}
    {{ return(dict({}.fromkeys(options), **settings)) }}
{% endmacro %}


{# Names the item table by a ref() or source(), anywhere in the model's SELECT. config() cannot, as
   dbt reads it before it knows where a ref() leads. This leaves a comment for the next macro. #}
{% macro item_table(relation) %}
-- imsc item_table: {{ tojson(relation if relation is string else relation.render()) }}
{% endmacro %}

{% macro _item_table(select, arguments) %}
    {% set named = modules.re.findall('(?m)^-- imsc item_table: (".*")', select) %}
    {% set is_in_config = modules.re.search("item_table.?\\s*[:=]\\s*(ref|source)\\(", model.raw_code) %}
    {% if is_in_config or named | length > (0 if arguments.item_table else 1) %}
        {% do exceptions.raise_compiler_error(
            "Name the item table once: as plain text in meta.imsc, or for a ref() or source() with "
            ~ "imsc.item_table(ref('products')) below config()."
        ) %}
    {% endif %}
    {{ return({"item_table": fromjson(named[0])} if named else {}) }}
{% endmacro %}


{# A trial's view is known by an alias in its SELECT, which DuckDB keeps. #}
{% macro _replace_view(view, existing, select, is_trial) %}
    {% if existing is not none and not existing.is_view %}
        {% do adapter.drop_relation(existing) %}
    {% endif %}
    {% call statement("source") %}
        drop view if exists {{ view }};
        {{ get_create_view_as_sql(view, "select * from (\n" ~ select ~ "\n) as imsc_trial" if is_trial else select) }}
    {% endcall %}
{% endmacro %}

{% macro _view_sql(view) %}
    {% set found %}
        select sql from duckdb_views()
        where list_transform([database_name, schema_name, view_name], lambda part: lower(part))
                = {{ imsc._literal([view.database, view.schema, view.identifier] | map("lower") | list) }}
    {% endset %}
    {{ return(run_query(found).rows | map("first") | first | default(none)) }}
{% endmacro %}


{% macro _maintain(view, arguments) %}
    {% set call_maintain = "call " ~ imsc._call("maintain", view, arguments) %}
    {% call statement("main", fetch_result=true, auto_begin=false) %}
        {{ call_maintain }}
    {% endcall %}
    {% set run = load_result("main").table.rows[0] %}
    {% set summary = "{}: {} baskets (+{} -{}), {} itemsets".format(
        run.scenario, run.baskets, run.added, run.removed, run.itemsets
    ) %}
    {% do store_raw_result("main", message=summary, code=run.scenario, rows_affected=run.itemsets | string) %}
{% endmacro %}
