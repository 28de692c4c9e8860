"""The `imsc` command: arguments in, one API call, output out."""

from imsc_sql.cli import making, reading, sql, writing
from imsc_sql.cli.program import Program

__all__ = ["main"]

main = Program(
    {
        "Mine": [writing.maintain, writing.mine],
        "Read": [
            reading.rules,
            reading.itemsets,
            reading.recommend,
            reading.changes,
            making.report,
        ],
        "Look after models": [reading.models, reading.runs, writing.verify, writing.drop],
        "SQL": [sql.sql, making.macros, writing.install],
        "Test data": [making.generate],
    }
)
