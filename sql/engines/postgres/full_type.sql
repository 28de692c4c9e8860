{# Takes the name of a type. One row: that name as type_names.sql would give it, if there is such a type. #}
select case when schema is null or schema = 'pg_catalog' or starts_with(spelling, schema || '.') then spelling
    else schema || '.' || spelling end
from (values ({{ name | literal }})) as given (spelling),
    pg_identify_object(cast('pg_type' as regclass), to_regtype(spelling), 0)
