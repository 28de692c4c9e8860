"""A table, query, file or frame -> lines, one for each item of each basket."""

from imsc_sql.sources.lines import Lines, open_lines
from imsc_sql.sources.selects import checked_query

__all__ = ["Lines", "checked_query", "open_lines"]
