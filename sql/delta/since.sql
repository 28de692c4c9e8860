{# Takes lines and a Watermark. A row: a line from its start on, or with no value at all, and whether
   the last run could have read it. #}
{% import "delta/watermark.sql" as marks %}
{% call(condition) marks.scans(watermark, "mark") %}
select *, coalesce(mark <= {{ marks.last(watermark) }}, true) as is_old from {{ lines }} as lines where {{ condition }}
{% endcall %}
