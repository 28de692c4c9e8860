{# A call of a SQL function on the imsc model behind a ref(). #}
{% macro _call(function, relation, keywords, positional=[]) -%}
    {{ function }}({{ imsc._literal(imsc.model_name(relation)) }}
    {%- for value in positional %}, {{ imsc._literal(value) }}{% endfor %}
    {%- for name, value in keywords.items() %}, {{ adapter.quote(name) }} => {{ imsc._literal(value) }}{% endfor %})
{%- endmacro %}


{# Any value of Jinja's as SQL. A ref() or source() becomes the text of its name. #}
{% macro _literal(value) -%}
    {%- if value is none -%}
        null
    {%- elif value is boolean or value is number -%}
        {{ value | lower }}
    {%- elif value.render is defined and value.render is callable -%}
        {{ imsc._literal(value.render()) }}
    {%- elif value is mapping -%}
        { {%- for key, member in value.items() -%}
            {{ imsc._literal(key | string) }}: {{ imsc._literal(member) }}{{ ", " if not loop.last else "" }}
        {%- endfor -%} }
    {%- elif value is iterable and value is not string -%}
        [{% for member in value %}{{ imsc._literal(member) }}{{ ", " if not loop.last else "" }}{% endfor %}]
    {%- else -%}
        '{{ value | string | replace("'", "''") }}'
    {%- endif -%}
{%- endmacro %}
