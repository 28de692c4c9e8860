{# Makes the product's schema unless it exists. IF NOT EXISTS would ask for the right to create one
   even then, and would fail when two first runs race. #}
do $$
begin
    if to_regnamespace({{ schema | literal }}) is null then
        create schema {{ schema }};
    end if;
exception when duplicate_schema or unique_violation then
    null;
end
$$
