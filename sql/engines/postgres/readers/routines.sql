{# Takes the bare name of the schema, and names of functions. A row: a function with such a name, as
   (schema, name, whether it is ours). #}
select {{ schema | literal }} as home, proname, coalesce(starts_with(obj_description(oid, 'pg_proc'), 'imsc_sql'), false)
from pg_catalog.pg_proc
where pronamespace = to_regnamespace({{ schema | literal }}) and proname in ({{ names | map("literal") | join(", ") }})
