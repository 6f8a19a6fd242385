"""The tree of commands."""

import typer

from graphulo_client._cli import algorithms, cluster, doctor, local, plot, service, tables

app = typer.Typer(
    help="Graph algorithms as linear algebra, run inside Apache Accumulo.",
    epilog="Commands use the Accumulo at GRAPHULO_URL, or else start one on this machine.",
    no_args_is_help=True,
    add_completion=False,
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
    tables.export,
    tables.tables,
    tables.info,
    tables.drop,
    doctor.doctor,
    service.jar,
    service.gateway,
):
    app.command()(command)
app.add_typer(algorithms.app, name="run")
app.add_typer(plot.app, name="plot")
app.add_typer(local.app, name="local")
app.add_typer(cluster.app, name="cluster")
