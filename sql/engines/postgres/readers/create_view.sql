{# Takes a schema, the name of a view that may exist already, and its query. A view's columns cannot
   change their types, so then a new one takes over its name, its owner and its grants. #}
{% import "grants.sql" as grants %}
{% set name, former = schema ~ "." ~ view | name, "former_view" %}
{% set body %}
declare
    definition text := {{ ("create or replace view " ~ name ~ " as\n" ~ query.sql) | literal }};
begin
    execute definition;
exception when invalid_table_definition then
    alter view {{ name }} rename to {{ former }};
    execute definition;
    {{ grants.inherit(name, "oid = to_regclass('" ~ schema ~ "." ~ former ~ "')") }}
    drop view {{ schema }}.{{ former }};
end
{% endset %}
do {{ body | literal }}
