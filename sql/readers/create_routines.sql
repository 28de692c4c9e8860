{# Takes a schema, all its models, a listing of their names, the store's format, and `interface`
   (readers/interface.py). Creates or renews the readers that SQL clients call.
   Empty here: an engine that can store routines overrides this, drop_routines and routines. #}
