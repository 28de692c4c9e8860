{# Takes lines and the last watermark. A row: a line from that value on, or with no value at all.
   Two scans, because an OR would keep the engine from skipping the older rows. #}
select * from {{ lines }} as lines where mark >= cast({{ mark | literal }} as {{ mark_type }})
union all
select * from {{ lines }} as lines where mark is null
