{# Switches PL/Python on in this database. #}
create extension if not exists plpython3u
