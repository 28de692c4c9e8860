{# Takes whether the next steps are to run as hash joins, in the order written. The planner cannot guess
   the sizes of unnested lists and of CTEs, and a plan built on a wrong guess can take hours. #}
set local enable_nestloop = {{ "off" if as_written else "on" }};
set local join_collapse_limit = {{ 1 if as_written else 8 }}
