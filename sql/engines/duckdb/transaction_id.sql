{# One row: the id of the transaction that runs this. #}
select txid_current()
