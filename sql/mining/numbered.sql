{# Takes counts (parent, item, ...) that are one `part` of `parts`, whose numbers interleave.
   A row: one of them with an id, whose number within its family is above `last_number`. #}
select
    {{ common.family_in("parent") }} + {{ last_number }}
        + {{ sql.serial_within(common.family_in("parent")) }} * {{ parts }} - {{ part }} as id,
    counts.*
from {{ counts }} as counts
