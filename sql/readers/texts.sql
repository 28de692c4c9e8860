{# Takes a Python list of text. An expression: the same list in SQL. #}
{% import "readers/dialect.sql" as dialect %}
{{ dialect.texts(values) }}
