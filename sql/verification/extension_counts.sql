{# Takes extensions and their words. A row: an extension that occurs, and its count. #}
select extensions.prefix, extensions.last_item, counts.count
from (
    select id, cast(sum({{ sql.bit_count("bits") }}) as bigint) as count
    from {{ words }} as words
    group by id
) as counts
join {{ extensions }} as extensions on extensions.id = counts.id
