"""The tree of commands."""

from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from graphulo_client import _calls
from graphulo_client._cli.commands import cluster, doctor, info, jobs, local, plot, service, tables
from graphulo_client._cli.parsing.examples import add_examples
from graphulo_client._cli.running import group
from graphulo_client._cli.terminal.verbosity import Verbose, stay_quiet_by_default


class _Commands(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        word = args[0].replace("_", "-")
        is_unknown = word not in self.commands and not ctx.resilient_parsing
        if is_unknown and word in iter(group.AlgorithmCommands()):
            ctx.fail(f"No such command {args[0]!r}. Did you mean 'run {word}'?")
        words = args[:2] if isinstance(self.commands.get(word), TyperGroup) else args[:1]
        ctx.with_resource(_calls.running_command(" ".join(["graphulo", *words]).replace("_", "-")))
        return super().resolve_command(ctx, args)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"graphulo {version('graphulo-client')}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Show the version and exit."
        ),
    ] = False,
    verbose: Verbose = False,
) -> None:
    stay_quiet_by_default()


app = typer.Typer(
    cls=_Commands,
    callback=_options,
    help="Graph algorithms as linear algebra, run inside Apache Accumulo.",
    epilog="Commands use the Accumulo at GRAPHULO_URL, or else start one on this machine.",
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={
        "help_option_names": ["-h", "--help"],
        "token_normalize_func": lambda name: name.replace("_", "-"),
    },
)
for command in (
    tables.load,
    tables.multiply,
    tables.snapshot,
    tables.export,
    tables.tables,
    info.info,
    tables.drop,
    jobs.jobs,
    jobs.cancel,
    doctor.doctor,
    service.jar,
    service.gateway,
):
    app.command()(command)
app.add_typer(group.app, name="run")
app.add_typer(plot.app, name="plot")
app.add_typer(local.app, name="local")
app.add_typer(cluster.app, name="cluster")
add_examples(app)
