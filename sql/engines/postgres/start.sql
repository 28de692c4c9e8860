{# Takes the isolation of a transaction of our own (none in a caller's), the key of an advisory lock
   (or none), and tables to lock before the snapshot is taken. The locks last as the transaction does.
   A repeatable-read snapshot would date from before the wait, and miss the run that was waited for.
   So a transaction of our own waits under a session lock, starts afresh, and then swaps the locks.
   The connection is never idle meanwhile, so a pooler cannot hand it on. #}
{% if isolation %}
set transaction isolation level {{ isolation }};
{% endif %}
{% if isolation and key is not none %}
select pg_advisory_lock({{ key }});
commit and chain;
{% endif %}
{% if tables %}
lock table {{ tables | join(", ") }} in access share mode;
{% endif %}
{% if key is not none %}
select pg_advisory_xact_lock({{ key }}){{ ", pg_advisory_unlock(" ~ key ~ ")" if isolation else "" }}
{% endif %}
