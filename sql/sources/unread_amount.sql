{# Takes a table and a text column of amounts. A row (at most one): a cell that is not a number. #}
{% set cell = "source." ~ column.name | name %}
select {{ cell }} from {{ table }} as source where trim({{ cell }}) <> '' and {{ common.number_in(cell) }} is null limit 1
