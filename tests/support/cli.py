"""The command line, run in this process."""

import json

from typer.testing import CliRunner

from fdsic_hw.cli import app


def fdsic(*arguments):
    return CliRunner().invoke(app, [str(a) for a in arguments], catch_exceptions=False)


def fdsic_json(*arguments, status=0):
    result = fdsic(*arguments, "--json")
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)


def refusal(*arguments):
    """The one line with which a command refuses bad input."""
    result = fdsic(*arguments)
    assert result.exit_code == 2, result.output
    assert result.stdout == ""
    assert len(result.stderr.splitlines()) == 1, result.stderr
    return result.stderr
