{# The whole of the pure-SQL edition. A `--` comment in these templates reaches the user's file. #}
-- imsc_sql, the pure-SQL edition: frequent itemsets and association rules for DuckDB 1.4 or later.
-- Printed by `imsc macros`. MIT licence. Run it with `.read imsc.sql`, and then, on tables with the
-- columns (basket, item):
--
--     FROM imsc.mine('history', 0.30);
--     FROM imsc.maintained('old_itemsets', 'history', 'increment', 0.30, 0.35);
--     FROM imsc.rules_of('old_itemsets', min_confidence => 0.5);
--
-- The macros store nothing. Keep a result with CREATE TABLE ... AS.

create schema if not exists {{ schema }};

{% for macro in ["mine", "maintained", "rules_of"] %}
{% include "sql_api/standalone/" ~ macro ~ ".sql" %}


{% endfor %}
