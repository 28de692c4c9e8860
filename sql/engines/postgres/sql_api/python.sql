{# Macros: Python for the server. #}

{# Takes the folder of each package needed, for a server whose Python lacks any of them. #}
{% macro imports(folders) -%}
import importlib.util, sys
for package, folder in {{ folders }}.items():
    if importlib.util.find_spec(package) is None and folder not in sys.path:
        sys.path.append(folder)
from imsc_sql.sql_api import plpython
{%- endmacro %}
