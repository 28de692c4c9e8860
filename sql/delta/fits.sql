{# Takes a text and a type. One row: whether the type has such a value. #}
select {{ sql.try_cast(value | literal, type) }} is not null
