{# Takes a table with its role and the text that names it, the columns to keep to, and its Watermark
   (or none) in `column`. One row: the role, and a digest of that text, the types and the rows. #}
{% import "delta/watermark.sql" as marks %}
{% set rows %}select {{ columns | map("name") | join(", ") or "*" }} from {{ table }}{% endset %}
with imsc_line as (
{% if watermark %}
    {% call(condition) marks.scans(watermark, column | name) %}{{ rows }} where {{ condition }}{% endcall %}
{% else %}
    {{ rows }}
{% endif %}
)

select
    {{ role | literal }} as imsc_role,
    concat_ws(
        ' ', {{ text | literal }}, any_value(typeof(imsc_line)), count(*), sum({{ sql.row_hash(["imsc_line"]) }})
    ) as imsc_digest
from imsc_line
