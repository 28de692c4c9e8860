{# Takes extensions and their words. A row: an extension that occurs, and its count. #}
{% set joins_whole_sets = true %}
{% import "readers/dialect.sql" as dialect %}
select extensions.prefix, extensions.last_item, counts.count
from (
    select id, cast(sum({{ dialect.ones("bits") }}) as bigint) as count
    from {{ words }} as words
    group by id
) as counts
join {{ extensions }} as extensions on extensions.id = counts.id
