{# Takes the stored baskets. A row: one of them with a number, as some have no key. #}
select {{ sql.serial() }} as number, * from {{ history }} as history
