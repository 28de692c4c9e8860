{# Takes a schema, the name of a view that may exist already, and its query. The comment marks it as ours. #}
create or replace view {{ schema }}.{{ view | name }} as
{{ query.sql }};

comment on view {{ schema }}.{{ view | name }} is 'imsc_sql'
