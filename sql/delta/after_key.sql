{# Takes lines and a first key. A row: a line of a basket with a higher one. #}
select * from {{ lines }} as lines where key_0 > cast({{ last_key | literal }} as {{ key_type }})
