{# Takes the bare name of the schema, and names of routines. A row: a stored routine with such a name,
   as (schema, name, whether it is ours). Empty here, like create_routines. #}
