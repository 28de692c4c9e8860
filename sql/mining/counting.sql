{# Macros that the counting templates share. #}

{# Takes baskets (items, and `columns` to keep) and a condition on `anchor`.
   A row: one anchor in one basket, with the commoner items that the basket holds. #}
{% macro projection(baskets, is_wanted, columns="") -%}
select {{ columns }}anchor, {{ sql.before("items", "anchor") }} as rest
    from (select {{ columns }}items, {{ sql.unnest("items") }} as anchor from {{ baskets }} as baskets) as lines
    where {{ is_wanted }}
{%- endmacro %}

{# Takes a projection. A row: one pair in one basket. #}
{% macro pairs(projection, columns="") -%}
select {{ columns }}anchor, {{ sql.unnest("rest") }} as item from {{ sql.to_unnest(projection ~ " as projection") }}
{%- endmacro %}

{# Whether a row of `pairs` is the pair that `itemset` is. By one number, which is quicker to look up
   than two. An id would not do, as PostgreSQL's hash folds its halves together. #}
{% macro is_pair(itemset, last_code) -%}
({{ itemset }}.parent >> 32) * {{ last_code }} + {{ itemset }}.item = cast(anchor as bigint) * {{ last_code }} + pairs.item
{%- endmacro %}

{# Takes itemsets (id, items, and `columns` to keep) and the dictionary. A row: the code of one item of one of them. #}
{% macro members(itemsets, dictionary, columns="", is_wanted="true") -%}
select spread.*, dictionary.code
    from (select {{ columns }}id, size, {{ sql.unnest("items") }} as member from {{ itemsets }} as itemsets where {{ is_wanted }}) as spread
    join {{ dictionary }} as dictionary on dictionary.item = spread.member
{%- endmacro %}

{# Takes itemsets. A row: one that shares its parent with another. #}
{% macro with_siblings(itemsets) -%}
select * from (select *, count(*) over (partition by parent) as siblings from {{ itemsets }} as itemsets) as counted
    where siblings > 1
{%- endmacro %}

{# Candidates are made of two siblings: `one`, and `other` whose last item is commoner. #}
{% macro siblings(words, scope) -%}
{{ words }} as one
    join {{ words }} as other on other.parent = one.parent and other.word = one.word and other.item < one.item
    where {{ is_allowed("one.item", "other.item", {"excluded": none, "related": scope.related}) }}
{%- endmacro %}

{# By a prime first, as an id's own remainder only repeats the slice of the level before. #}
{% macro sliced(words, slice, slices) -%}
{{ "(select * from " ~ words ~ " as words where parent % 1021 % " ~ slices ~ " = " ~ slice ~ ")" if slices > 1 else words }}
{%- endmacro %}

{# An aggregate: the sum of `baskets`, of which those with a negative `sign` count against. #}
{% macro signed(sign, baskets, has_removed) -%}
{% if has_removed %}cast(sum(case when {{ sign }} > 0 then {{ baskets }} else -{{ baskets }} end) as bigint)
{%- elif baskets == 1 %}count(*)
{%- else %}cast(sum({{ baskets }}) as bigint){% endif %}
{%- endmacro %}

{% macro shared_baskets() %}{{ sql.bit_count("one.bits & other.bits") }}{% endmacro %}

{# Whether an itemset that ends in `last` may go on to `item`. `scope` has the codes of the excluded
   items, and the related pairs of an item and its group; either may be none. #}
{% macro is_allowed(last, item, scope) -%}
{{ item ~ " not in (select code from " ~ scope.excluded ~ " as excluded)" if scope.excluded else "true" }}
{%- if scope.related %}
 and {{ common.family_of(last) }} + {{ item }} not in (select pair from {{ scope.related }} as related)
{%- endif %}
{%- endmacro %}
