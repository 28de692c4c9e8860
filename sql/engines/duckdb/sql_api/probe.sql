{# Takes a source, and the columns and last watermark to keep to. One row: what was read, and a
   digest of its types and rows. The two scans let DuckDB skip the rows below the watermark. #}
{% set conditions = ["true"] if mark is none else [
    watermark | name ~ " >= " ~ mark | literal, watermark | name ~ " is null"
] %}
with imsc_line as (
    {% for condition in conditions %}
    {{ "union all" if not loop.first }}
    select {{ columns | map("name") | join(", ") or "*" }} from {{ table }} where {{ condition }}
    {% endfor %}
)

select
    {{ source | literal }} as imsc_probed,
    concat_ws(
        ' ', any_value(typeof(imsc_line)), count(*), sum({{ sql.row_hash(["imsc_line"]) }})
    ) as imsc_digest
from imsc_line
