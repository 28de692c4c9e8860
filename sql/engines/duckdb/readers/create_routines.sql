{# Takes what readers/create_routines.sql does. Creates the stored macros, each around the template
   that Python uses. The alias imsc_sql_routine marks them as ours. #}
{% import "readers/locating.sql" as locating %}
{% import "readers/parameters.sql" as given %}
{% set home = schema.rpartition(".")[0] %}
{% set digest = "left(md5(cast(name as varchar)), 16)" %}

{% macro message(text, values) -%}
error(format({{ text | literal }}, {{ values | join(", ") }}))
{%- endmacro %}

{# Callers may pass by position, so options that came after `database` stay after it. #}
{% set after_database = {"itemsets": "contains_any", "rules": "antecedent_any"} %}
{# Parsing a body is most of what creating a macro costs. These are kept as text, and parsed when
   called. The price is that their arguments are not constants to the planner. #}
{% set kept_as_text = ["highlights", "measure", "related", "baskets", "recommend_for"] %}

{% set labelled = models | selectattr("shape.has_labels") | list %}
{% set grouped = models | selectattr("shape.has_groups") | list %}
{% set model = {
    "state": "imsc_checked_state", "itemsets": "imsc_stored_itemsets", "changes": "imsc_stored_changes",
    "runs": "imsc_stored_runs", "dictionary": "imsc_stored_items", "baskets": "imsc_stored_baskets",
    "ancestors": "imsc_stored_ancestors" if grouped else none, "item_type": none,
    "has_window": models | selectattr("shape.has_window") | list,
    "has_dimensions": models | selectattr("shape.has_dimensions") | list,
    "has_value": models | selectattr("shape.has_value") | list,
    "key_columns": ["columns('^key_')"], "shown_key": "columns('^key_')",
} %}

{% macro is_among(names) %}cast(name as varchar) in ({{ names | map("literal") | join(", ") }}){% endmacro %}
{% macro table_name(reader, part) %}{{ locating.prefix(reader, home) }} || {{ digest }} || '_{{ part }}'{% endmacro %}

{# The name of a table is worked out while binding, so a bad call fails before anything runs. #}
{% macro table(reader, part) -%}
query_table(case
    when not coalesce({{ is_among(names) }}, false)
        then {{ message(interface.NO_MODEL, ["coalesce(cast(name as varchar), 'NULL')", listing | literal]) }}
{% if part == "state" %}
{{ given.refusals(interface.READERS[reader]) }}
{% endif %}
    else {{ table_name(reader, part) }}
end)
{%- endmacro %}

{# A model without some table or column reads as if that were empty. #}
{% macro stored(reader, part) -%}
{% if part in ["labels", "ancestors"] %}
from query(case
    when {{ is_among((labelled if part == "labels" else grouped) | map(attribute="name")) }} then 'from ' || {{ table_name(reader, part) }}
    else {{ "select '' as item, '' as label, '' as ancestor where false" | literal }}
end)
{%- else %}
from {{ table(reader, part) }}
{%- endif %}
{% if part == "baskets" and (model.has_dimensions or model.has_value) %}

union all by name
select [''] as dimensions, [cast(0 as tinyint)] as amounts, cast(0 as tinyint) as amount where false
{%- endif %}
{%- endmacro %}

{% macro checked_state(reader, context) -%}
{% set can_object = reader in ["rules", "measure"] %}
select state.*
    from imsc_stored_state as state
{% if can_object %}
    cross join {{ render("readers/objection", reader=reader, **dict(context, model=dict(model, state="imsc_stored_state"))) }} as objection
{% endif %}
    where case
        when state.format > {{ format }}
            then error('This model is stored in a newer format than these macros read. Upgrade imsc_sql, and run maintain().')
{% if can_object %}
        when objection.message is not null then error(objection.message)
{% endif %}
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

{# The last SELECT for one model: the columns that depend on it. #}
{% macro ending(reader, one) -%}
{% set answer -%}
{% if reader == "baskets" %}
(select {% for name in one.shape.key_names %}key_{{ loop.index0 }} as {{ name | name }}, {% endfor %}items from imsc_answer)
{%- else %}
imsc_answer
{%- endif %}
{%- endset %}
{% if one.shape.has_labels %}
{{ render("readers/labelled", answer=answer, labels="imsc_stored_labels", columns=interface.LABELS[reader]).sql }}
{%- else %}
from {{ answer }}
{%- endif %}
{%- endmacro %}

{% set refusal %}
case when workload.candidates > {{ given.whole("max_candidates") }}
        then {{ message(interface.TOO_MANY_RULES, ["workload.candidates", given.whole("max_candidates")]) }} else true end
{%- endset %}

{% for reader, options in interface.READERS.items() %}
{% set context = dict(interface.CONTEXT, model=model, refusal=refusal if reader == "rules" else none) %}
{% set _ = given.read_into(context, options) %}
{% set check = checked_state(reader, context) %}
{% set arguments = {} %}
{% set _ = given.hand_over(context, options, arguments) if reader in kept_as_text else none %}
{% set answer = render("readers/" ~ reader, **context).sql %}
{# An ending that depends on the name also keeps CREATE from parsing the text, in an attempt to bind it. #}
{% set special = models if reader in kept_as_text else labelled if reader in interface.LABELS else [] %}
{% set endings %}
{% for one in special %}
    when {{ one.name | literal }} then {{ ending(reader, one) | literal }}
{% endfor %}
{% endset %}
create or replace macro {{ schema }}.{{ reader }}(
    name{{ given.declared(options, after_database.get(reader, true)) }}
) as table
with
{% for name, option in options.items() if option.domain.type == "table" %}
imsc_no_rules as (select [] as antecedent, [] as consequent where false),
imsc_rows as not materialized (from query_table({{ name if option.is_required else "coalesce(" ~ name ~ ", 'imsc_no_rules')" }})),
{% endfor %}
{% if arguments %}
imsc_arguments as not materialized (
    select {% for column, value in arguments.items() %}{{ value }} as {{ column }}, {% endfor %}

),
{% endif %}
{% for part in ["state", "itemsets", "changes", "runs", "items", "baskets", "labels", "ancestors"] if "imsc_stored_" ~ part in check ~ answer ~ endings %}
imsc_stored_{{ part }} as not materialized (
{{ stored(reader, part) }}
),
{% endfor %}
imsc_checked_state as materialized (
    {{ check }}
),
imsc_answer as not materialized (
{{ "from query(" ~ answer | literal ~ ")" if reader in kept_as_text else answer }}
)
{% if special %}
select * from query(case cast(name as varchar)
{{ endings }}
    else 'from imsc_answer'
end) as imsc_sql_routine;
{% else %}
select * from imsc_answer as imsc_sql_routine;
{% endif %}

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
