{# Takes a schema, and our routines as (schema, name) pairs. Empty here, like create_routines. #}
