{# Macros that the readers of text files share. #}

{% macro spaces() %}' ' || chr(9) || chr(160) || chr(8239) || chr(12288){% endmacro %}

{# Without the spaces around it, and NULL when that leaves nothing. Few cells need the trim. #}
{% macro tidy(cell) -%}
case
    when ascii({{ cell }}) between 33 and 126 and ascii({{ cell }}[-1]) between 33 and 126 then {{ cell }}
    else nullif(trim({{ cell }}, {{ spaces() }}), '')
end
{%- endmacro %}

{# Nothing is sniffed, and no row is refused: Python has looked at the file first.
   The parallel reader cannot take a row that is longer than a thread's share of the file. #}
{% macro options(skip, is_copy, row_limit) -%}
{% if row_limit %}
max_line_size = {{ row_limit }}, buffer_size = {{ 2 * row_limit }},
{% endif %}
auto_detect = false, header = false, skip = {{ skip }}, strict_mode = false, null_padding = true,
hive_partitioning = false, compression = 'none', parallel = {{ "false" if is_copy or row_limit else "true" }}
{%- endmacro %}

{# Delimited files of one form as text, with two cells more than the header has, to show the rows
   that run over. #}
{% macro scan(paths, form) -%}
read_csv(
    [{{ paths | map("literal") | join(", ") }}],
    columns = { {% for place in range(form.names | length + 2) %}'cell_{{ place }}': 'varchar', {% endfor %} },
    delim = {{ form.delimiter | literal }}, quote = '"', escape = '"',
    {{ options(form.skip, form.is_copy, form.row_limit) }}
)
{%- endmacro %}

{% macro cells(first, count) -%}
{% for place in range(first, first + count) %}cell_{{ place }}{{ ", " if not loop.last else "" }}{% endfor %}
{%- endmacro %}

{# The first few names are proof enough. #}
{% macro is_header(names) -%}
{% for name in names[:8] %}cell_{{ loop.index0 }} = {{ name | literal }}{{ " and " if not loop.last else "" }}{% endfor %}
{%- endmacro %}

{# Whether a row has just these cells, spaces aside. One cheap test rules out nearly all rows. #}
{% macro is_row(row, width) -%}
case when contains(cell_{{ [row | length, width] | min - 1 }}, {{ row[:width][-1] | literal }}) then
    rtrim(regexp_replace(
        concat({% for place in range(width) %}cell_{{ place }}, chr(1), {% endfor %}''), '[\s\pZ]', '', 'g'
    ), chr(1)) = concat_ws(chr(1), {% for cell in row %}{{ cell.split() | join | literal }}{{ ", " if not loop.last else "" }}{% endfor %})
end
{%- endmacro %}
