{# Takes a key, and holds that advisory lock until the transaction ends.
   A repeatable-read snapshot would date from before the wait, and miss the run that was waited for.
   So a transaction of our own waits under a session lock, starts afresh, and then swaps the locks.
   The connection is never idle meanwhile, so a pooler cannot hand it on. #}
{% if renews_snapshot %}
select pg_advisory_lock({{ key }});
commit and chain;
select pg_advisory_xact_lock({{ key }});
select pg_advisory_unlock({{ key }})
{% else %}
select pg_advisory_xact_lock({{ key }})
{% endif %}
