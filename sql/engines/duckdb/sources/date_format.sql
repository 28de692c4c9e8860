{# Takes a date format. It is never run: binding it shows whether the format is valid. #}
select try_strptime('', {{ format | literal }})
