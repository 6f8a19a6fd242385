"""These tests run on stock Accumulo with a heap of 768 MB, in place of the embedded instance."""

import re
import secrets
from collections import defaultdict
from contextlib import ExitStack, contextmanager

import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import jars
from graphulo_client._deploy.configuration import HOST
from graphulo_client._deploy.embedded import Endpoint
from tests.support.cluster import Cluster


@pytest.fixture(scope="session")
def shared_cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("stock"), [[jars.SERVER]]) as cluster:
        yield cluster


@pytest.fixture(scope="module")
def instance(shared_cluster):
    """Makes it the one that `connect()` finds."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRAPHULO_URL", shared_cluster.url)
        yield Endpoint(
            HOST, shared_cluster.gateway.port, shared_cluster.user, shared_cluster.password
        )


@pytest.fixture(scope="module")
def stock(instance, shared_cluster):
    return shared_cluster.stock


@pytest.fixture(scope="module")
def db(instance):
    with graphulo.connect() as connection:
        yield connection


@pytest.fixture(scope="module")
def table_name():
    return lambda: f"t_{secrets.token_hex(5)}"


@pytest.fixture(scope="module")
def properties(instance, shared_cluster):
    return shared_cluster.client_properties


@pytest.fixture(scope="module")
def new_login(stock):
    with ExitStack() as users:

        def new_login(authorizations=(), permissions=("CREATE_TABLE",)):
            login = {"user": f"user{secrets.token_hex(4)}", "password": secrets.token_hex(12)}
            stock.create_user(*login.values(), authorizations, permissions)
            users.callback(stock.drop_user, login["user"])
            return login

        yield new_login


@pytest.fixture(scope="session")
def serve(command):
    @contextmanager
    def serve(properties, *options):
        """Run `graphulo gateway`, and yield its process, with its `url`."""
        with command.start("gateway", properties, "--port", 0, *options) as process:
            try:
                line = process.stderr.readline()
                listening = re.search(r"Listening on (\S+:(\d+))", line)
                assert listening, line
                process.url, process.port = listening[1], int(listening[2])
                yield process
            finally:
                process.terminate()

    return serve


@pytest.fixture
def doctor(command, monkeypatch):
    def doctor(target, *tables):
        """Return the exit status, and what was said under each verdict and subject."""
        with monkeypatch.context() as patch:
            if target is not None:
                patch.setenv("GRAPHULO_URL", str(target))
            result = command.finish("doctor", *tables)
        assert result.stderr == ""
        findings = defaultdict(str)
        for line in result.stdout.splitlines():
            verdict, subject, text = line.split(maxsplit=2)
            findings[verdict, subject] += text
        return result.returncode, dict(findings)

    return doctor
