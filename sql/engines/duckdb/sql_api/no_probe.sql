{# One row in the shape of a probe's, for a run that reads no table. #}
select '' as imsc_probed, '' as imsc_digest
