{# Changes a setting for this connection alone. #}
set session {{ setting }} = {{ value | literal }}
