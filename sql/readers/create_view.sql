{# Takes a schema, the name of a view that may exist already, and its query.
   Empty here: an engine that has views overrides this and drop_view. #}
