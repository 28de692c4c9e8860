{# Takes the lines of a matrix, and other columns of its rows, both with the row's number as a key.
   A row: a line, with those columns before its item. #}
select dense.*, lines.imsc_item
from {{ lines }} as lines
inner join {{ rows }} as dense on dense.{{ key | name }} = lines.{{ key | name }}
