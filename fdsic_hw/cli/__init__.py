"""The `fdsic` command. Each command imports its job when it runs, so `--help` is quick."""

import signal

import typer

from fdsic_hw.cli import init, run, sim, vectors, verify
from fdsic_hw.cli.command import as_command

app = typer.Typer(
    help="Bit-accurate models, test vectors and reference RTL for self-interference cancellers.\n\n"
    "Exit status: 0 passed, 1 a check failed, 2 bad input or a missing tool.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for function in (init.init, run.run, vectors.vectors, sim.sim, verify.verify):
    app.command()(as_command(function))


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # clean up as on Ctrl-C
    app(prog_name="fdsic")
