{# A bare name is looked up in the view's own schema, whatever name its database is attached under. #}
{{ name | name }}
