"""`graphulo cluster`: the compose cluster."""

from typing import Annotated

import typer

from graphulo_client._cli.parsing.options import Json
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.exits import clean_exit
from graphulo_client._cli.terminal.progress import progress_bar

app = typer.Typer(help="Control an Accumulo cluster in containers.", no_args_is_help=True)


@app.command()
def up(
    tablet_servers: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="How many to run. Default: as many as now, or 2."),
    ] = None,
) -> None:
    """Build the image, start or rescale the cluster, and wait until it is ready."""
    from graphulo_client._deploy import compose

    with clean_exit(), progress_bar():
        cluster = compose.up(tablet_servers)
        output.report(
            f"The cluster is running, with its gateway at {cluster.address}. To use it:\n"
            "    export GRAPHULO_URL=$(graphulo cluster url)"
        )


@app.command()
def down(
    delete_data: Annotated[
        bool, typer.Option("--delete-data", help="Delete its tables and password too.")
    ] = False,
) -> None:
    """Stop and remove the containers. The tables are kept."""
    from graphulo_client._deploy import compose

    with clean_exit(), progress_bar():
        compose.down(delete_data=delete_data)
        data = "Its tables are kept." if compose.status().has_data else "It has no data left."
        output.report(f"The cluster is down. {data}")


@app.command()
def status(as_json: Json = False) -> None:
    """Show which of the cluster's servers are running."""
    from graphulo_client._deploy import compose, containers

    with clean_exit():
        cluster = compose.status()
        facts: dict[str, object] = {
            "state": cluster.state,
            "name": cluster.name,
            "compose file": containers.COMPOSE_FILE,
            "volume": f"{cluster.name}_data" if cluster.has_data else "none",
        }
        if cluster.address:
            facts["address"] = cluster.address
        for service, states in cluster.states.items():
            if states or cluster.state != "stopped":
                counts = ", ".join(f"{count} {state}" for state, count in sorted(states.items()))
                facts[service] = states if as_json else counts or "missing"
        output.print_facts(facts, as_json=as_json)


@app.command()
def url() -> None:
    """Print the value for GRAPHULO_URL, which holds root's password."""
    from graphulo_client._deploy import compose

    with clean_exit():
        output.print_line(compose.url())
