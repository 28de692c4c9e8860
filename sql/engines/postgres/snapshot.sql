{# Takes the product's schema, and the oids of relations to pass over. A row: a table or view that this
   transaction has locked, whether it was changed after the snapshot, and whether we may LOCK it.

   Names and files are always looked up as they are now, but rows as the snapshot saw them. So after a
   TRUNCATE or a rewrite a table looks empty, and after a swap it is another table at an earlier time.
   A query of the catalogs does use the snapshot, and each such command leaves a catalog row that the
   snapshot lacks, or one that it still sees although a committed transaction has replaced it. #}
with locked as materialized (
    select distinct
        relation,
        object.type,
        object.schema,
        object.identity,
        {# These are only ever made and dropped. A GRANT on one is no reason to start again. #}
        object.identity ~ '^{{ schema }}\.model_[0-9a-f]{16}_' as is_ours
    from pg_catalog.pg_locks, pg_identify_object(cast('pg_class' as regclass), relation, 0) as object
    where pid = pg_backend_pid() and locktype = 'relation'
        and relation <> all(cast('{ {{- checked | join(",") -}} }' as oid[]))
        and object.type in ('table', 'view', 'materialized view', 'foreign table')
        and object.schema not in ('pg_catalog', 'pg_temp')
        and object.schema not like 'pg\_temp\_%'
),

horizon as (
    select cast(cast(pg_snapshot_xmin(pg_current_snapshot()) as text) as bigint) as oldest
)

select
    relation,
    identity,
    pg_class.oid is null or not is_ours and exists (
        select
        from (
            select pg_class.xmax
            union all select xmax from pg_catalog.pg_namespace where oid = relnamespace
            union all select xmax from pg_catalog.pg_attribute where attrelid = relation
            union all select xmax from pg_catalog.pg_rewrite where ev_class = relation
            union all select xmax from pg_catalog.pg_inherits where inhparent = relation
        ) as versions (ended_by),
            {# A row has only the low 32 bits of a transaction's id. #}
            lateral (select (cast(cast(ended_by as text) as bigint) - oldest) & 4294967295) as since (distance)
        where case when ended_by <> '0' and distance < 2147483648
            then pg_xact_status(cast(cast(oldest + distance as text) as xid8)) = 'committed' end
    ) as has_changed,
    type in ('table', 'view') and not is_ours
        and has_schema_privilege(to_regnamespace(schema), 'usage')
        and has_table_privilege(relation, 'select') as is_lockable
from locked
cross join horizon
left join pg_catalog.pg_class on pg_class.oid = relation
order by relation
