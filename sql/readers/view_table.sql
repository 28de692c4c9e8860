{# Takes the name of a stored table, and the engine's reference to it. How a view refers to it. #}
{{ stored }}
