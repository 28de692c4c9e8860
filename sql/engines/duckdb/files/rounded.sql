{# Takes records, and their columns of doubles or of lists of them.
   One row: for each, whether it has a number too large for a double to hold every digit. #}
select
{% for column in columns %}
    {% set field = "records." ~ column.name | name %}
    {% set numbers = field if column.type.endswith("[]") else sql.list_of(field) %}
    bool_or(greatest(list_max({{ numbers }}), -list_min({{ numbers }})) >= {{ 2 ** 53 }}),
{% endfor %}
from {{ records }} as records
