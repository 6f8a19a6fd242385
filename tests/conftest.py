"""One real embedded instance for the whole run, and the ways to look at it."""

import json
import os
import re
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import embedded
from graphulo_client._names import record_tables
from tests.support.command import Command
from tests.support.java_operator import install_example_operator
from tests.support.stock import Stock

SHARED_DATA = Path(__file__).resolve().parents[2] / "shared" / "data"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name == "service" and not item.get_closest_marker("long"):
            item.add_marker(pytest.mark.ci)
        if item.get_closest_marker("ci") or item.get_closest_marker("not_ci"):
            item.add_marker(pytest.mark.long)


@pytest.fixture(scope="session", autouse=True)
def graphulo_home(tmp_path_factory):
    """Keep every test away from the user's own instance."""
    home = os.environ.get("GRAPHULO_TEST_HOME") or tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRAPHULO_HOME", str(home))
        patch.delenv("GRAPHULO_URL", raising=False)
        patch.setenv("GRAPHULO_IDLE_SECONDS", "3600")
        yield Path(home)
        if not os.environ.get("GRAPHULO_TEST_HOME"):
            embedded.stop()


@pytest.fixture(scope="session")
def instance(graphulo_home, tmp_path_factory):
    """The instance's endpoint. To reuse one between runs, set GRAPHULO_TEST_HOME."""
    if not embedded.status().running:
        install_example_operator(graphulo_home, tmp_path_factory.mktemp("operator"))
    return embedded.ensure_running()


@pytest.fixture(scope="session")
def stock(instance, graphulo_home):
    with closing(Stock(graphulo_home / "accumulo-client.properties")) as client:
        yield client


@pytest.fixture(scope="session")
def command():
    return Command()


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        reason = f"the real graphs are not in {SHARED_DATA}"
        if os.environ.get("CI") == "true":
            pytest.fail(reason)
        pytest.skip(reason)
    return SHARED_DATA


@pytest.fixture(scope="session")
def answers(shared_data):
    return json.loads((shared_data / "answers.json").read_text())


@pytest.fixture(scope="module")
def table_name(stock):
    """A function that returns a new table name each time. The tables go with the module."""
    names = set()

    def new_name(prefix="t"):
        name = f"{re.sub(r'[^A-Za-z0-9_]', '_', prefix)}_{uuid.uuid4().hex[:10]}"
        names.add(name)
        return name

    yield new_name
    # Among 200 tables, each of Accumulo's table operations takes three times as long.
    derived = {each for name in names for each in record_tables(name)}
    with ThreadPoolExecutor(4) as threads:
        list(threads.map(stock.drop, derived.intersection(stock.list_tables())))


@pytest.fixture(scope="session")
def db(instance):
    with graphulo.connect() as connection:
        yield connection
