{# The imsc model behind a ref(): `alias`, `schema.alias` or `database.schema.alias`.

   All imsc models are stored in the target's database, so one that dbt builds in another database
   gets the full name. But a stored model keeps the name that it has. #}
{% macro model_name(relation) %}
    {% set short = relation.identifier if relation.schema == "main" else relation.schema ~ "." ~ relation.identifier %}
    {% if not execute or not relation.database %}
        {{ return(short) }}
    {% endif %}
    {% do imsc._require_duckdb() %}
    {% set full = [relation.database, relation.schema, relation.identifier] | join(".") %}
    {% if imsc._state_table(full) %}
        {{ return(full) }}
    {% endif %}
    {% set owner = imsc._followed_database(short, relation) or target.database %}
    {{ return(short if owner | lower == relation.database | lower else full) }}
{% endmacro %}


{% macro _require_duckdb() %}
    {% if target.type != "duckdb" %}
        {% do exceptions.raise_compiler_error(
            "The imsc materialization and macros need dbt-duckdb, and this target is " ~ target.type ~ ". "
            ~ "On PostgreSQL, build a view, run imsc.maintain() on it in a post-hook, and select from "
            ~ "imsc.<model>_rules. Copy the recipe under PostgreSQL in imsc_sql's docs/dbt.md, which is safe with --empty."
        ) %}
    {% endif %}
{% endmacro %}


{# The table that describes the imsc model `name`, or none if there is no such model. #}
{% macro _state_table(name) %}
    {% set table = "model_" ~ local_md5(name)[:16] ~ "_state" %}
    {% set found %}
        select 1 from duckdb_tables()
        where (database_name, schema_name, table_name) = (current_database(), 'imsc', '{{ table }}')
    {% endset %}
    {{ return("imsc." ~ table if run_query(found).rows else none) }}
{% endmacro %}


{# The attached database in which the model `name` follows a view called as `relation` is, or none. #}
{% macro _followed_database(name, relation) %}
    {% set state = imsc._state_table(name) %}
    {% if not state %}
        {{ return(none) }}
    {% endif %}
    {% set found %}
        select database_name
        from duckdb_databases(), {{ state }} as state, json_tree(state.document) as part
        where lower(replace(part.atom ->> '$', '"', ''))
            = lower(database_name || {{ imsc._literal("." ~ relation.schema ~ "." ~ relation.identifier) }})
    {% endset %}
    {{ return(run_query(found).rows | map("first") | first | default(none)) }}
{% endmacro %}
