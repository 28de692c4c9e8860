{# Takes a glob. A row: the name of a file that it matches. #}
select file from glob({{ pattern | literal }})
