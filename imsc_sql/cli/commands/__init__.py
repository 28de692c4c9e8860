"""The commands. Each imports what is slow to import only when it runs."""

from imsc_sql.cli.commands import artifacts, lookups, sql, upkeep

COMMANDS = [
    *(upkeep.maintain, upkeep.mine, upkeep.verify, upkeep.drop),
    *(*lookups.READER_COMMANDS, lookups.models, lookups.describe),
    *(artifacts.report, artifacts.generate),
    *(sql.sql, sql.macros, sql.install),
]
