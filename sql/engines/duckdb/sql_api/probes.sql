{# Takes any number of probes. One row: their digests by role, as JSON. #}
{% if probes %}
select cast(json_group_object(imsc_role, imsc_digest) as varchar) as imsc_digests
from (
{% for probe in probes %}
    {{ "" if loop.first else "union all " }}select * from {{ probe }}
{% endfor %}
)
{% else %}
select '{}' as imsc_digests
{% endif %}
