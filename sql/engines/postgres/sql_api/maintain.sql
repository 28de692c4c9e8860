{# Takes the options, the text that stands for one left out, and the folders of our packages.
   Defines imsc.maintain(), which runs in its caller's transaction and with its caller's rights. #}
{% import "sql_api/python.sql" as python %}
{% set body %}
{{ python.imports(folders) }}
return plpython.call(plpy, dict(zip({{ ["name"] + options | list }}, args)))
{% endset %}
{# One installed with fewer options would stay beside this one, and make every call ambiguous. #}
do $older$
declare
    older regprocedure;
begin
    for older in
        select oid from pg_catalog.pg_proc
        where pronamespace = to_regnamespace('imsc') and proname = 'maintain'
            and prorettype = to_regtype('imsc.maintain_run') and pronargs <> {{ options | length + 1 }}
    loop
        execute format('drop function %s', older);
    end loop;
end
$older$;

create or replace function imsc.maintain(
    name text
{%- for name, option in options.items() %},
    {{ name }} {{ "boolean default false" if option.default is false else "imsc.maintain_argument default " ~ omitted | literal }}
{%- endfor %}

)
returns setof imsc.maintain_run
language plpython3u volatile security invoker rows 1
as {{ body | literal }};

comment on function imsc.maintain is 'imsc_sql'
