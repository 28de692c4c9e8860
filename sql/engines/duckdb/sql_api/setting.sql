{# One row: the value of a setting. #}
select current_setting({{ setting | literal }})
