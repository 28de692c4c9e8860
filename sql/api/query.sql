{# Takes a user's text. Its rows, if it is one SELECT; anything else fails to bind, and never runs. #}
select * from query({{ text | literal }})
