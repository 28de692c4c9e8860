{# Takes a schema and the name of a view. #}
drop view if exists {{ schema }}.{{ view | name }}
