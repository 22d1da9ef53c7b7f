"""The `fdsic` command. Each command imports its job when it runs, so `--help` is quick."""

import atexit
import gc
from importlib import import_module
from importlib.metadata import version
from pkgutil import iter_modules
from typing import Annotated

import typer

from fdsic_hw.cli import commands
from fdsic_hw.cli.command import as_command
from fdsic_hw.cli.stopping import stop_on_signals

app = typer.Typer(
    help="Bit-accurate models, test vectors and reference RTL for self-interference cancellers.\n\n"
    "Exit status: 0 passed, 1 a check failed, 2 bad input or a missing tool.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name in (module.name for module in iter_modules(commands.__path__)):
    app.command()(as_command(getattr(import_module(f"{commands.__name__}.{name}"), name)))


def _print_version(asked: bool) -> None:
    if asked:
        print(f"fdsic-hw {version('fdsic-hw')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    # The imports make a million objects that stay. Searching them for garbage, as they come and
    # again at exit, would be a fifth of a short command.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    stop_on_signals()
    app(prog_name="fdsic")
