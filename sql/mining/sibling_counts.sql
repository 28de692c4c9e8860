{# Takes the words of one level's extended itemsets. This is Apriori's join, for one slice of the parents.
   A row: a candidate one item longer that reaches `least_count`. Where one word holds all of an
   itemset's baskets, there is nothing to add up, and the row keeps that word. #}
{% set joins_whole_sets = true %}
{% import "mining/counting.sql" as counting %}
{% set sliced %}
(select * from {{ words }} as words
{%- if slices > 1 %}
 {# By a prime first, as an id's own remainder only repeats the slice of the level before. #}
 where parent % 1021 % {{ slices }} = {{ slice }}
{%- endif %})
{%- endset %}
{% if fits_one_word %}
select *
from (
    select *, {{ sql.bit_count("bits") }} as count
    from (
        select one.id as parent, other.item, one.word, one.bits & other.bits as bits
        from {{ counting.siblings(sliced, scope) }}
    ) as joined
) as counted
where count >= {{ least_count }}
{% else %}
select one.id as parent, other.item, cast(sum({{ counting.shared_baskets() }}) as bigint) as count
from {{ counting.siblings(sliced, scope) }}
group by one.id, other.item
having sum({{ counting.shared_baskets() }}) >= {{ least_count }}
{% endif %}
