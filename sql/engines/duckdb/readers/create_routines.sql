{# Takes what readers/create_routines.sql does. Creates the stored macros, each around the template
   that Python uses. The alias imsc_sql_routine marks them as ours. #}
{% import "readers/locating.sql" as locating %}
{% import "readers/parameters.sql" as given %}
{% set home = schema.rpartition(".")[0] %}
{% set digest = "left(md5(cast(name as varchar)), 16)" %}

{% macro message(text, values) -%}
error(format({{ text | literal }}, {{ values | join(", ") }}))
{%- endmacro %}

{# The name of a table is worked out while binding, so a bad call fails before anything runs. #}
{% macro table(reader, part) -%}
query_table(case
    when not coalesce(cast(name as varchar) in ({{ names | map("literal") | join(", ") }}), false)
        then {{ message(interface.NO_MODEL, ["coalesce(cast(name as varchar), 'NULL')", listing | literal]) }}
{% if part == "state" %}
{{ given.refusals(interface.READERS[reader]) }}
{% endif %}
    else {{ locating.prefix(reader, home) }} || {{ digest }} || '_{{ part }}'
end)
{%- endmacro %}

{% macro checked_state(reader) -%}
select state.*
    from {{ table(reader, "state") }} as state
    where case
        when state.format > {{ format }}
            then error('This model is stored in a newer format than these macros read. Upgrade imsc_sql, and run maintain().')
{% if reader == "changes" %}
        when {{ given.whole("run") }} not between state.oldest_change and state.run
            then {{ message(interface.NO_CHANGES, ["run", "state.oldest_change", "state.run"]) }}
{% elif reader == "rules" %}
        when len(list_distinct({{ given.items("consequent") }})) > {{ given.whole("max_consequent") }}
            then error({{ interface.LONG_CONSEQUENT | literal }})
{% endif %}
        else {{ locating.is_certain(reader, "'model_' || " ~ digest ~ " || '_state'") }}
    end
{%- endmacro %}

{% set refusal %}
case when workload.candidates > {{ given.whole("max_candidates") }}
        then {{ message(interface.TOO_MANY_RULES, ["workload.candidates", given.whole("max_candidates")]) }} else true end
{%- endset %}

{% for reader, options in interface.READERS.items() %}
{% set model = {
    "state": "checked_state", "item_type": none,
    "itemsets": table(reader, "itemsets"), "changes": table(reader, "changes"), "runs": table(reader, "runs"),
} %}
create or replace macro {{ schema }}.{{ reader }}(
    name{{ given.declared(options) }},
    database := null
) as table
with checked_state as materialized (
    {{ checked_state(reader) }}
)

select * from (
{{ given.query(render, reader, options, {"model": model, "measures": interface.MEASURES, "refusal": refusal}) }}
) as imsc_sql_routine;

{% endfor %}
{% macro of_all_models(part) -%}
query_table(list_transform(
    [{% for model in models %}'{{ model.table(part).removeprefix("model_") }}'{{ ", " if not loop.last else "" }}{% endfor %}],
    lambda ending: {{ locating.prefix("models", home) }} || ending
), true)
{%- endmacro %}
{% set states %}
(select * from {{ of_all_models("state") }} where {{ locating.is_certain("models", "'model_%_state'") }})
{%- endset %}
{% set runs = of_all_models("runs") %}
create or replace macro {{ schema }}.models(database := null) as table
select * from (
{% include "readers/models.sql" %}

) as imsc_sql_routine;

{# A plain CALL maintain(...) finds the second, unless load() has put the real one in front of it. #}
{% for opening in ["or replace macro " ~ schema, "macro if not exists " ~ home ~ ".main"] %}
create {{ opening }}.maintain(name{% for name in interface.MAINTAIN %}, {{ name | name }} := null{% endfor %}) as table
select * from query_table(case when name is null or true then error({{ interface.NO_MAINTAIN | literal }}) end) as imsc_sql_routine;
{% endfor %}
