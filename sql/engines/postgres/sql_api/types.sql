{# Makes the types that imsc.maintain() returns and takes. #}
{% import "readers/signatures.sql" as signatures %}
create type imsc.maintain_run as (
{% for column, type in signatures.columns.runs.items() if column != "finished_at" %}
    {{ column }} {{ type }}{{ "," if not loop.last else "" }}
{% endfor %}
);

{# Text that other values turn into by themselves. An argument may be 0.005 or '0.5%', one column or
   an array of them, and no built-in type takes all of those. #}
create type imsc.maintain_argument;
create function imsc.maintain_argument_in(cstring) returns imsc.maintain_argument
    language internal immutable strict as 'textin';
create function imsc.maintain_argument_out(imsc.maintain_argument) returns cstring
    language internal immutable strict as 'textout';
create type imsc.maintain_argument (
    input = imsc.maintain_argument_in, output = imsc.maintain_argument_out, like = text
);
{% for type in ["text", "varchar", "name", "smallint", "integer", "bigint", "numeric", "real", "double precision", "interval"] %}
create cast ({{ type }} as imsc.maintain_argument) with inout as implicit;
create cast ({{ type }}[] as imsc.maintain_argument) with inout as implicit;
{% endfor %}
