{# Takes a name. Makes an empty temporary table of it. A row: an item in a generated basket. #}
create or replace temporary table {{ table }} (basket bigint, item integer)
