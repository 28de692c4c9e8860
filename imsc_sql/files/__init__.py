"""Bytes -> a table: which files a path means, their encodings, delimiters, headers and sheets.

`locations.find_files` and `contents.open_files` are the way in. Only DuckDB reads files.
"""
