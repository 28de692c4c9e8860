{# Takes the arguments of rules. One row: how many candidate rules they would have to test. #}
with {% include "readers/splits.sql" %}

select workload.candidates from workload
