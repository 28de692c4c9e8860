{# Takes a schema and the name of a view. Empty here, like create_view. #}
