{# Takes the recounted itemsets and the due anchors (code). A row: an itemset that is under one of those,
   or has crossed the threshold, or has sunk, or (if asked) is frequent. #}
{% set joins_whole_sets = true %}
select itemsets.*, anchors.code is not null as is_due
from {{ itemsets }} as itemsets
left join {{ anchors }} as anchors on {{ common.family_of("anchors.code") }} = {{ common.family_in("itemsets.id") }}
where anchors.code is not null
    or (old_count >= {{ old_min_count }}) <> (itemsets.count >= {{ reserve.min_count }})
    or itemsets.count < {{ reserve.keep_from }}
    {% if with_frequent %}
    or itemsets.count >= {{ reserve.min_count }}
    {% endif %}
