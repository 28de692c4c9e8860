{{ config(materialized="view") }}

{{ imsc.itemsets(ref("recent_baskets")) }}
