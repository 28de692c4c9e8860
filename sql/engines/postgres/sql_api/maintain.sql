{# Takes the options, the text that stands for one left out, and the folders of our packages.
   Defines imsc.maintain(), which runs in its caller's transaction and with its caller's rights. #}
{% import "sql_api/python.sql" as python %}
{% set body %}
{{ python.imports(folders) }}
return plpython.call(plpy, dict(zip({{ ["name"] + options + ["rebuild"] }}, args)))
{% endset %}
create or replace function imsc.maintain(
    name text,
{% for option in options %}
    {{ option }} imsc.maintain_argument default {{ omitted | literal }},
{% endfor %}
    rebuild boolean default false
)
returns setof imsc.maintain_run
language plpython3u volatile security invoker rows 1
as {{ body | literal }};

comment on function imsc.maintain is 'imsc_sql'
