{# Takes a schema, the models that can be read, the names of all and a listing of those, the store's
   format, `interface` (readers/interface.py), and `render`, which renders another template. Creates or
   renews the readers that SQL clients call.
   Empty here: an engine that can store routines overrides this, drop_routines and routines. #}
