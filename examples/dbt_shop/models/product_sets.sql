{{ config(materialized="table") }}

{{ imsc.itemsets(ref("baskets")) }}
