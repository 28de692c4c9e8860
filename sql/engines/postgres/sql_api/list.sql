{# Takes an array as text. One row: that array. #}
select cast({{ text | literal }} as text[])
