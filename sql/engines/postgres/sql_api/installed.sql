{# One row: whether this role may install imsc.maintain(), and what the server has for it. #}
select
    current_setting('is_superuser') = 'on' as is_superuser,
    exists (select from pg_available_extensions where name = 'plpython3u') as has_plpython,
    exists (
        select from pg_type where typnamespace = to_regnamespace('imsc') and typname = 'maintain_run'
    ) as has_types
