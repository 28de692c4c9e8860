{# Takes that table and a block of generated rows, and adds the block in its order. #}
insert into {{ table }} select basket, item from {{ block }}
