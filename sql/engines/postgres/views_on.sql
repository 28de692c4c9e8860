{# Takes a stored table. A row: a view of our own that reads it. #}
select distinct cast(cast(ev_class as regclass) as text)
from pg_catalog.pg_depend
join pg_catalog.pg_rewrite on pg_rewrite.oid = objid and classid = cast('pg_rewrite' as regclass)
where refobjid = cast({{ table | literal }} as regclass) and obj_description(ev_class, 'pg_class') = 'imsc_sql'
