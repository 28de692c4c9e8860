{# Takes lines, and the last first key seen before (or none).
   One row: what a run needs to know about them before it groups them (see Survey). #}
{# A watermark of NaN or infinity would hide every later row. #}
{% set mark = mark_type and sql.finite("mark", Kind.of(mark_type).name) %}
{% set has_key = common.has_key(keys) %}
with hashed as (
    select *, {{ has_key }} as has_key, {{ sql.row_hash(hashed) }} as line_hash
    from {{ lines }} as lines
)

select
    count(*) as lines,
    count(*) filter (where not has_key) as keyless,
    cast({{ sql.highest(mark, mark_type) if mark_type else "null" }} as {{ sql.text() }}) as mark,
{% if fingerprints %}
    cast({{ sql.highest("key_0", key_type) }} as {{ sql.text() }}) as last_key,
    coalesce(sum(case when has_key then line_hash end), 0) as fingerprint,
{% else %}
    null as last_key,
    null as fingerprint,
{% endif %}
{% if last_key is not none %}
    coalesce(sum(
        case when has_key and key_0 <= cast({{ last_key | literal }} as {{ key_type }}) then line_hash end
    ), 0) as old_fingerprint
{% else %}
    null as old_fingerprint
{% endif %}
from hashed
