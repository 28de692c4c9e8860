{# Takes the bare name of the schema, and names of functions. A row: a function with such a name, as
   (schema, name, whether it is ours). Ours return types of ours. A dump may leave comments out. #}
select
    {{ schema | literal }} as home,
    proname,
    typnamespace = pronamespace and typname in (proname || '_row', 'maintain_run') as is_ours
from pg_catalog.pg_proc
join pg_catalog.pg_type on pg_type.oid = prorettype
where pronamespace = to_regnamespace({{ schema | literal }}) and proname in ({{ names | map("literal") | join(", ") }})
