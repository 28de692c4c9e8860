"""A table, query, file or frame -> lines, one for each item of each basket."""

from imsc_sql.sources.lines import Lines, open_lines
from imsc_sql.sources.origins import open_table
from imsc_sql.sources.roles import find_column
from imsc_sql.sources.selects import checked_query
from imsc_sql.sources.source import Source

__all__ = ["Lines", "Source", "checked_query", "find_column", "open_lines", "open_table"]
