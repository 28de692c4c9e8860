{# As the default, but sorted by anchor, so that `rowid` is the place. That is quicker than a window,
   and whatever then groups by anchor finds its groups in the processor's cache. #}
{% import "mining/counting.sql" as counting %}
{{ counting.projection(baskets, "anchor between " ~ first ~ " and " ~ last ~ " and anchor > items[1] and anchor in (select code from " ~ anchors ~ ")") }}
order by anchor asc
