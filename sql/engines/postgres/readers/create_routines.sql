{# Takes what readers/create_routines.sql does. Creates the functions unless they are up to date.
   They find their model when called, so they are the same for all, and outlast the last one. #}
{% set names = interface.READERS | list + ["models"] %}
do $renewal$
declare
    definitions text := $definitions$
{% include "readers/functions.sql" %}

$definitions$;
    {# In each body, where no dump leaves it out. #}
    mark text := '-- imsc_sql ' || md5(definitions);
begin
    if {{ names | length }} > (
        select count(*) from pg_catalog.pg_proc
        where pronamespace = to_regnamespace('{{ schema }}') and starts_with(prosrc, mark)
    ) then
        {# The first runs of two models may both get here. #}
        perform pg_advisory_xact_lock(hashtextextended('imsc_sql functions', 0));
        execute replace(definitions, 'as $body$', 'as $body$' || mark);
    end if;
end
$renewal$
