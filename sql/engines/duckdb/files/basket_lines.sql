{# Takes a file with a basket on each line, and the names of its numbered items, if it has any.
   A row: a basket, as a list. In FIMI and SPMF text, lines that start with #, % or @ are notes. #}
{% import "files/text.sql" as text %}
with lines as (
    {% if has_spmf_marks %}
    {# Utilities, the ends of itemsets and of sequences, and times are no items. #}
    select regexp_replace(line, '(SUtility)?:.*|\[[^\]]*\]|<\d+>|-[12]\b', '', 'g') as line
    {% else %}
    select line
    {% endif %}
    from read_csv(
        {{ path | literal }}, columns = {'line': 'varchar'}, delim = chr(0),
        quote = '{{ '"' if is_copy else "" }}', escape = '{{ '"' if is_copy else "" }}',
        {{ text.options(skip, is_copy, row_limit) }}
    ) as file
    {% if delimiter == " " %}
    where ltrim(file.line)[1] not in ('#', '%', '@')
    {% endif %}
),

baskets as (
    select list_filter(
    {% if delimiter == " " %}
        string_split(replace(line, chr(9), ' '), ' '), lambda item: item <> ''
    {% else %}
        list_transform(string_split(line, {{ delimiter | literal }}), lambda cell: {{ text.tidy("cell") }}),
        lambda item: item is not null
    {% endif %}
    ) as items
    from lines
)

{% if labels %}
{# An enum finds a code by hashing, where a map would search. #}
{% set codes = "enum(" ~ labels | map("literal") | join(", ") ~ ")" %}
select list_transform(items, lambda code: coalesce(
    [{{ labels.values() | map("literal") | join(", ") }}][enum_code(try_cast(code as {{ codes }})) + 1], code
)) as items
{% else %}
select items
{% endif %}
from baskets
where len(items) > 0
