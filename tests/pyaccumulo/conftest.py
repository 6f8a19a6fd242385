import secrets
from contextlib import closing

import pytest

from graphulo_client.pyaccumulo import Accumulo
from tests.gateway.server import Server, User


@pytest.fixture(scope="package")
def port(instance, graphulo_home, tmp_path_factory):
    properties = graphulo_home / "accumulo-client.properties"
    with closing(Server(properties, tmp_path_factory.mktemp("gateway"), [])) as server:
        yield server.port


@pytest.fixture(scope="package")
def user(stock):
    """Holds two authorizations, and no system permission but CREATE_TABLE."""
    user = User(f"user_{secrets.token_hex(4)}", secrets.token_hex(12))
    stock.create_user(*user, ["red", "blue"])
    yield user
    stock.drop_user(user.name)


@pytest.fixture(scope="package")
def conn(port, user):
    with Accumulo("127.0.0.1", port, *user) as connection:
        yield connection


@pytest.fixture(scope="module")
def new_table(conn, stock, table_name):
    """Makes a table of the user's that the stock client may use too."""

    def new_table(entries=()):
        name = table_name()
        conn.create_table(name)
        stock.grant("root", name, "READ", "WRITE", "ALTER_TABLE")
        stock.write(name, entries)
        return name

    return new_table


@pytest.fixture
def table(new_table):
    return new_table()
