{# Takes a URL. One row: the bytes of that file. #}
select content from read_blob({{ url | literal }})
