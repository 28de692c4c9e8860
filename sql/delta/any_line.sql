{# Takes lines. A row (at most one): if there is any. #}
select 1 from {{ lines }} as lines limit 1
