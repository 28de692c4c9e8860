{# Takes the folders of our packages. Fails unless the server's Python can import imsc_sql. #}
{% import "sql_api/python.sql" as python %}
do language plpython3u {{ python.imports(folders) | literal }}
