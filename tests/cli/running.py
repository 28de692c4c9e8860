"""Runs the command in this process."""

import json
import shlex

from click.testing import CliRunner

from imsc_sql.cli import main


def imsc(line, *more, stdin=None, code=0):
    """Run `imsc line more...`, and check its exit code. The result has .stdout and .stderr."""
    arguments = [*shlex.split(line), *more]
    result = CliRunner().invoke(main, arguments, input=stdin, catch_exceptions=False)
    assert result.exit_code == code, result.output
    return result


def parsed(line, *more, **details):
    """The command's JSON, read strictly."""

    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    output = imsc(line, *more, "--format", "json", **details).stdout
    return json.loads(output, parse_constant=refuse)
