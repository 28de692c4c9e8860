{# Takes baskets as a JSON list of {"k": key, "i": items}, and the types of both ('text', 'bigint'
   or 'double'; no key type if they have no keys). A row: a basket. #}
{% import "sources/cells.sql" as cells %}
{% set types = {"text": sql.text(), "bigint": "bigint", "double": sql.double()} %}
select {{ "k as basket, " if key_type else "" }}i as items
from {{ cells.records(rows, types[key_type or "bigint"], sql.list_type(types[item_type])) }}
