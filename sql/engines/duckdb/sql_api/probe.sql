{# Takes a source, the columns to keep to, and its Watermark (or none) in `column`.
   One row: what was read, and a digest of its types and rows. #}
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
    {{ source | literal }} as imsc_probed,
    concat_ws(
        ' ', any_value(typeof(imsc_line)), count(*), sum({{ sql.row_hash(["imsc_line"]) }})
    ) as imsc_digest
from imsc_line
