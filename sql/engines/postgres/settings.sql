{# Sets what the templates rely on, until the transaction ends. A row: a setting, its old value,
   its new one, and whether the transaction keeps one snapshot. #}
with wanted (name, value) as (
    values
        {# Literals are written the standard way, and watermarks are remembered as text. #}
        ('standard_conforming_strings', 'on'),
        ('datestyle', 'ISO'),
        ('intervalstyle', 'postgres'),
        ('extra_float_digits', '1'),
        ('array_nulls', 'on'),
        {# The names of types are remembered too. #}
        ('quote_all_identifiers', 'off'),
        {# Compiling takes longer than most steps run. #}
        ('jit', 'off'),
        ('work_mem', greatest(pg_size_bytes(current_setting('work_mem')) / 1024, 131072) || 'kB'),
        {# A small sample of each scratch table is enough to choose a join. #}
        ('default_statistics_target', '5'),
        {# A few thousand probes of an index beat one scan of history. #}
        ('random_page_cost', '1.1'),
        ('enable_mergejoin', 'off'),
        {# Here to be put back: planning.sql switches them step by step. #}
        ('enable_nestloop', 'on'),
        ('join_collapse_limit', '8')
),

before as materialized (
    select name, value, current_setting(name) as old_value from wanted
)

select
    name,
    old_value,
    set_config(name, value, true) as new_value,
    current_setting('transaction_isolation') in ('repeatable read', 'serializable') as has_one_snapshot
from before
