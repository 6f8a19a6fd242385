"""`graphulo local`: the embedded instance."""

import typer

from graphulo_client._cli.parsing.options import Json
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.exits import clean_exit
from graphulo_client._cli.terminal.progress import progress_bar

app = typer.Typer(help="Control the Accumulo instance in GRAPHULO_HOME.", no_args_is_help=True)


@app.command()
def start() -> None:
    """Start the instance now. Other commands start it when they need it."""
    from graphulo_client._deploy import embedded

    with clean_exit(), progress_bar():
        endpoint = embedded.ensure_running()
        output.report(f"Accumulo is running, with its gateway at {endpoint.host}:{endpoint.port}.")


@app.command()
def stop() -> None:
    """Stop the instance. Its tables are kept."""
    from graphulo_client._deploy import embedded

    with clean_exit(), progress_bar():
        output.report("Stopped Accumulo." if embedded.stop() else "Accumulo was not running.")


@app.command()
def status(as_json: Json = False) -> None:
    """Show whether the instance is running, and where its data and logs are."""
    from graphulo_client._deploy import embedded

    with clean_exit():
        state = embedded.status()
        facts: dict[str, object] = {
            "state": "running" if state.running else "stopped",
            "home": state.home,
            "logs": state.logs,
        }
        if state.problem:
            facts["problem"] = state.problem
        if state.running:
            facts["gateway"] = state.address
            facts["client properties"] = state.client_properties
            listed = ", ".join(f"{name} {pid}" for name, pid in state.pids.items())
            facts["processes"] = state.pids if as_json else listed
        output.print_facts(facts, as_json=as_json)
