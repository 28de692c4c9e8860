{# Takes lines, their Watermark (or none), and the highest first key that is stored (or none).
   One row: what a run needs to know about them before it groups them (see Survey).
   `old_by` says what makes a line one that the last run saw: its "mark", its "key", or nothing. #}
{% import "delta/watermark.sql" as marks %}
{# Text keys are ordered by code point, as two tables may differ in their collation. #}
{% set key = sql.as_item("key_0") %}
{% set has_low_key = "false" if last_key is none else key ~ " <= cast(" ~ last_key | literal ~ " as " ~ key_type ~ ")" %}
{% set is_old = {"mark": "is_old", "key": has_low_key}.get(old_by, "false") %}
{% if watermark %}
{# A watermark of NaN or infinity would hide every later row. #}
{% set mark = sql.highest(sql.finite("mark", Kind.of(watermark.type).name), watermark.type) %}
{% set next_start = marks.start(watermark, "next_mark") %}
{% endif %}
with hashed as (
    select
        *,
        {% if watermark %}
        (select cast({{ mark }} as {{ watermark.type }}) from {{ lines }} as lines) as next_mark,
        {% endif %}
        {{ common.has_key(keys) }} as has_key,
        {{ sql.row_hash(hashed) }} as line_hash
    from {{ lines }} as lines
)

select
    count(*) as lines,
    count(case when not has_key then 1 end) as keyless,
    cast({{ sql.highest(key, key_type) }} as {{ sql.text() }}) as last_key,
{% if old_by == "key" %}
    true as has_last_key,
    0 as new_lines,
    0 as known_keys,
{% else %}
    count(case when not {{ has_low_key }} then 1 end) > 0 as has_last_key,
    count(case when not {{ is_old }} then 1 end) as new_lines,
    count(case when not {{ is_old }} and {{ has_low_key }} then 1 end) as known_keys,
{% endif %}
    {{ "coalesce(sum(case when has_key then line_hash end), 0)" if is_whole_source else "null" }} as fingerprint,
    {{ "coalesce(sum(case when has_key and " ~ is_old ~ " then line_hash end), 0)" if old_by else "null" }} as old_fingerprint,
{% if watermark %}
    cast({{ mark }} as {{ sql.text() }}) as mark,
    coalesce(sum(
        case when has_key and (mark is null or mark between {{ next_start }} and next_mark) then line_hash end
    ), 0) as recent_fingerprint
{% else %}
    null as mark,
    null as recent_fingerprint
{% endif %}
from hashed
