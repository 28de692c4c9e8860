{# Takes a schema, the name of a view that may exist already, and its query. #}
create or replace view {{ schema }}.{{ view | name }} as
{{ query.sql }}
