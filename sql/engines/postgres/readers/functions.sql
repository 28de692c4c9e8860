{# Takes a schema, the store's format and `interface`. Defines a function for each reader, around the
   template that Python uses. Its query is completed with the model's names when it is called. #}
{% import "readers/signatures.sql" as signatures %}
{% import "readers/dialect.sql" as dialect %}
{# A column that the stored baskets lack is found further out, as NULL. #}
{% set baskets -%}
(
    select filled.*
    from (select cast(null as text[]) as dimensions, cast(null as numeric[]) as amounts, cast(null as numeric) as amount) as absent,
    lateral (select <keys>, items, event_time, dimensions, amounts, amount from {{ schema }}.<prefix>_baskets) as filled
)
{%- endset %}
{% set model = {
    "state": schema ~ ".<prefix>_state", "itemsets": schema ~ ".<prefix>_itemsets",
    "changes": schema ~ ".<prefix>_changes", "runs": schema ~ ".<prefix>_runs",
    "dictionary": schema ~ ".<prefix>_items", "baskets": baskets, "ancestors": "<ancestors>",
    "item_type": "<item_type>", "has_window": true, "has_dimensions": true, "has_value": true,
    "key_columns": ["row(<keys>)"], "shown_key": "case when key_0 is not null then concat_ws(',', <keys>) end as basket",
} %}
{# The table that a function was passed, if any. A cart's other columns become one. #}
{% set tables = {
    "rules": {"table": "<given>"},
    "carts": {
        "table": "(select to_jsonb(cart.*) - 'items' as cart, cart.items from <given> as cart)",
        "columns": ["cart.cart"], "order": ["cart.cart"],
    },
} %}

{# A query as a pattern for format(), which takes these variables. #}
{% set blanks = ["prefix", "item_type", "keys", "ancestors", "given"] %}
{% macro pattern() -%}
{% set query = namespace(text=caller() | replace("%", "%%")) %}
{% for blank in blanks %}
{% set query.text = query.text | replace("<" ~ blank ~ ">", "%" ~ loop.index ~ "$s") %}
{% endfor %}
$query${{ query.text }}$query$
{%- endmacro %}

{% macro refuse(message, values=[]) -%}
raise exception using errcode = 'invalid_parameter_value', message = format({{ ([message | replace("%", "%%") | replace("{}", "%s") | literal] + values) | join(", ") }});
{%- endmacro %}

{# Types of their own, since PL/pgSQL lets no column share its name with a parameter. #}
{% for reader, columns in signatures.columns.items() %}
do $type$ begin
    if to_regtype('{{ schema }}.{{ reader }}_row') is null then
        create type {{ schema }}.{{ reader }}_row as ({{ columns.items() | map("join", " ") | join(", ") }});
    end if;
end $type$;
{% endfor %}

{% for reader, options in interface.READERS.items() %}
{# What the reader's template takes: for each option, the SQL that reads its parameter. #}
{% set context = dict(interface.CONTEXT, model=model) %}
{% for name, option in options.items() %}
{% set given = "$" ~ loop.index %}
{% set items = "array_remove(" ~ given ~ ", null)" %}
{% set _ = context.update({name: {
    "items": "coalesce(" ~ items ~ ", '{}')" if option.is_required else items,
    "fraction": [given, 1],
    "table": dict(tables.get(name, {}), is_given=given ~ " is not null"),
}.get(option.domain.type, given)}) %}
{% endfor %}
{% set using = "using " ~ options | join(", ") if options else "" %}
create or replace function {{ schema }}.{{ reader }}(
    name text
    {%- for name, option in options.items() %},
    {{ name }} {{ signatures.parameters[option.domain.type] }}{{ "" if option.is_required else " default " ~ option.default | literal }}
    {%- endfor %}

)
returns setof {{ schema }}.{{ reader }}_row
language plpgsql stable set jit = off set enable_nestloop = off set enable_mergejoin = off set join_collapse_limit = 1
as $body$
declare
    prefix text := 'model_' || left(md5(convert_to(name, 'UTF8')), 16);
    state record;
    item_type text;
    keys text;
    ancestors text := '(select text '''' as item, text '''' as ancestor where false)';
    given text := '(select cast(null as text[]) as antecedent, cast(null as text[]) as consequent, cast(null as text[]) as items)';
    objection text;
    candidates numeric;
begin
    if to_regclass('{{ schema }}.' || prefix || '_state') is null then
        {{ refuse(interface.NO_MODEL, ["name", "(select coalesce(string_agg(quote_literal(model), ', '), 'none') from " ~ schema ~ ".models())"]) }}
    end if;
    execute format('select * from {{ schema }}.%s_state', prefix) into state;
    if state.format > {{ format }} then
        {{ refuse("This model is stored in a newer format than these functions read. Upgrade imsc_sql, and run maintain().") }}
    end if;
    item_type := {{ dialect.stored_text("holdings.item_type") }};
    select string_agg('key_' || place - 1, ', ') into keys from generate_subscripts({{ dialect.stored_texts("holdings.key_types") }}, 1) as place;
    if {{ dialect.stored_text("settings.groups") }} is not null then
        ancestors := format('{{ schema }}.%s_ancestors', prefix);
    end if;
{% for name, option in options.items() if option.domain.type == "table" %}
    given := coalesce(cast({{ name }} as text), given);
{% endfor %}
{% for name, option in options.items() if option.domain.expected %}
    if not ({{ signatures.is_valid(name, option.domain) }}) then
        {{ refuse(name ~ " must be " ~ option.domain.expected | replace(" or '50%'", "") ~ ", not {}.", ["quote_nullable(" ~ name ~ ")"]) }}
    end if;
{% endfor %}
{% if reader in ["rules", "measure"] %}
    execute format({% call pattern() %}{{ render("readers/objection", reader=reader, **context).sql }}{% endcall %}, {{ blanks | join(", ") }}) into objection {{ using }};
    if objection is not null then
        {{ refuse("{}", ["objection"]) }}
    end if;
{% endif %}
{% if reader == "changes" %}
    if run not between state.oldest_change and state.run then
        {{ refuse(interface.NO_CHANGES, ["run", "state.oldest_change", "state.run"]) }}
    end if;
{% elif reader == "rules" %}
    if (select count(distinct item) from unnest(consequent) as item) > max_consequent then
        {{ refuse(interface.LONG_CONSEQUENT) }}
    end if;
    execute format({% call pattern() %}{{ render("readers/candidates", **context).sql }}{% endcall %}, {{ blanks | join(", ") }}) into candidates {{ using }};
    if candidates > max_candidates then
        {{ refuse(interface.TOO_MANY_RULES, ["candidates", "max_candidates"]) }}
    end if;
{% endif %}
    return query execute format({% call pattern() %}

select {% for column, type in signatures.columns[reader].items() %}cast({{ column }} as {{ type }}){{ ", " if not loop.last else "" }}{% endfor %}

from (
{{ render("readers/" ~ reader, **context).sql }}
) as reader
{% endcall %}, {{ blanks | join(", ") }}) {{ using }};
end
$body$;

{% endfor %}
{# The template is run for one model at a time. #}
{% set models = [{"name": "<name>", "publication": {"views": "<views>"}}] %}
{% set states, runs = model.state, model.runs %}
{% set query %}{% call pattern() %}{% include "readers/models.sql" %}{% endcall %}{% endset %}
create or replace function {{ schema }}.models()
returns setof {{ schema }}.models_row
language plpgsql stable
as $body$
declare
    prefix text;
    state record;
    listed {{ schema }}.models_row;
    all_listed {{ schema }}.models_row[];
begin
    for prefix in
        select left(relname, -length('_state')) from pg_catalog.pg_class
        where relnamespace = to_regnamespace('{{ schema }}') and relname ~ '^model_[0-9a-f]{16}_state$'
    loop
        execute format('select * from {{ schema }}.%s_state', prefix) into state;
        execute format({{ query | replace("'<name>'", "%2$L") | replace("'<views>", "%3$L || '") }},
            prefix, state.name, cast(state.document as json) #>> '{publication, views}') into listed;
        all_listed := all_listed || listed;
    end loop;
    return query select * from unnest(all_listed) order by model collate "C";
end
$body$;
