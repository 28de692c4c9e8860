{{ config(materialized="table") }}

{{ imsc.rules(ref("baskets"), min_confidence=0.6, non_redundant=true) }}
