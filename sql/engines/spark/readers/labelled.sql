{# Takes a reader's answer, the model's labels, and the columns to add, each with the one it names.
   A row: one of the answer, in its order, with those columns.
   A join would lose that order. A map is searched from end to end, so it has only the items shown. #}
{% macro label(item) %}coalesce(try_element_at(imsc_names, cast({{ item }} as string)), cast({{ item }} as string)){% endmacro %}
select
    * except (imsc_names)
{%- for added, column in columns.items() %},
    {{ label("item") if column == "item" else "transform(" ~ column ~ ", member -> " ~ label("member") ~ ")" }} as {{ added }}
{%- endfor %}

from (
    select answer.*, (
        select map_from_entries(collect_list(struct(names.item, names.label)))
        from {{ labels }} as names
        where names.item in (
            select explode(cast(concat(
{%- for column in columns.values() %}{{ "array(item)" if column == "item" else column }}{{ ", " if not loop.last else "" }}{% endfor -%}
            ) as array<string>))
            from {{ answer }} as shown
        )
    ) as imsc_names
    from {{ answer }} as answer
) as answer
