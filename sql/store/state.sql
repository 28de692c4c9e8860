{# Takes a model. One row: all that is stored about it besides its tables. What the readers need has
   columns of its own, so that they work from plain SQL. #}
select
    {{ format }} as format,
    cast({{ model.name | literal }} as {{ sql.text() }}) as name,
    cast({{ model.state.run }} as bigint) as run,
    cast({{ model.state.baskets }} as bigint) as baskets,
    cast({{ model.state.min_count }} as bigint) as min_count,
    cast({{ model.state.ceiling }} as bigint) as ceiling,
    cast({{ model.state.itemsets }} as bigint) as itemsets,
    cast({{ model.settings.max_size | literal }} as bigint) as max_size,
    cast({{ model.state.oldest_change }} as bigint) as oldest_change,
    cast({{ document | literal }} as {{ sql.text() }}) as document
