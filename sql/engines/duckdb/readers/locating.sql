{# How a stored macro finds its model.

   A macro's body is bound in the caller's database, and is not told which database it came from.
   So it takes `database`, or else reads the name it was called by from the statement's text. There is
   no text while a Python relation is being built, and current_query() would crash there. #}

{# The databases that the statement calls this macro in. #}
{% macro callers(macro) -%}
{% set gap = "(?:\\s|/\\*(?s:.*?)\\*/|--.*\\n)*" %}
list_distinct(list_transform(
    regexp_extract_all(
        case when current_query_id() < 18446744073709551615 then current_query() else '' end,
        '(?i)(?:([\pL\pN_$]+|"(?:[^"]|"")+"){{ gap }}\.{{ gap }})?"?\bimsc"?{{ gap }}\.{{ gap }}"?{{ macro }}"?{{ gap }}\(',
        1
    ),
    lambda written: translate(
        coalesce(nullif(replace(regexp_replace(written, '^"|"$', '', 'g'), '""', '"'), ''), current_database()),
        'ABCDEFGHIJKLMNOPQRSTUVWXYZ', 'abcdefghijklmnopqrstuvwxyz'
    )
))
{%- endmacro %}

{% macro unsure(macro) -%}
error('imsc.{{ macro }} cannot tell which attached database it was called in. Pass its name, as in imsc.{{ macro }}(..., database => ''name'').')
{%- endmacro %}

{# What the names of the stored tables start with. `home` is the database they were written in. #}
{% macro prefix(macro, home) -%}
'"' || replace(coalesce(database, list_transform([{{ callers(macro) }}], lambda found: case
    when len(found) = 1 then found[1]
    when len(found) = 0{{ "" if home == '"memory"' else " and current_database() <> 'memory'" }} then current_database()
    else {{ unsure(macro) }}
end)[1]), '"', '""') || '".imsc.model_'
{%- endmacro %}

{# True, or an error. Where the text did not show the call when it was bound, or may hide another
   inside a view, the database was a guess. That stands only if no other holds such a table. #}
{% macro is_certain(macro, table) -%}
case
    when database is not null then true
    when (
        select count(distinct held.database_name) from duckdb_tables() as held
        where held.schema_name = 'imsc' and held.table_name like {{ table }}
    ) < 2 then true
    when (from query('select ' || (len({{ callers(macro) }}) = 1))) and not exists (
        select 1 from duckdb_views() as wrapper
        where not wrapper.internal
            and regexp_matches(wrapper.sql, '(?i)imsc"?\."?{{ macro }}"?\(')
            and not regexp_matches(wrapper.sql, '(?i)database"? (:=|=>)')
    ) then true
    else {{ unsure(macro) }}
end
{%- endmacro %}
