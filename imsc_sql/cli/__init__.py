"""The `imsc` command: arguments in, one API call, output out."""

from imsc_sql.cli.program import Program

__all__ = ["main"]

main = Program()
