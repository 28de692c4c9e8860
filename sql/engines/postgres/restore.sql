{# Takes settings and their old values, and puts them back. Releasing a savepoint does not. #}
select
{% for name, value in settings %}
    set_config({{ name | literal }}, {{ value | literal }}, true) as {{ name | name }}{{ "," if not loop.last else "" }}
{% endfor %}
