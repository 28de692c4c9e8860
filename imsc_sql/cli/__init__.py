"""The `imsc` command: arguments in, one API call, output out."""

from imsc_sql.cli.commands import artifacts, lookups, sql, upkeep
from imsc_sql.cli.program import Program

__all__ = ["main"]

main = Program(
    {
        "Mine": [upkeep.maintain, upkeep.mine],
        "Read": [*lookups.READER_COMMANDS, artifacts.report],
        "Look after models": [lookups.models, lookups.describe, upkeep.verify, upkeep.drop],
        "SQL": [sql.sql, sql.macros, sql.install],
        "Test data": [artifacts.generate],
    }
)
