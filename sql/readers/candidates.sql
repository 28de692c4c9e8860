{# Takes the arguments of rules. One row: how many candidate rules they would have to test. #}
{% set joins_whole_sets = true %}
with {% include "readers/splits.sql" %}

select workload.candidates from workload
