"""`connect("accumulo-client.properties")`, which runs a gateway as a child process."""

import socket
import subprocess
import sys
from contextlib import closing

import jpype
import psutil
import pytest

import graphulo_client as graphulo
from tests.support.processes import wait_until

LOCATION = "instance.name=x\ninstance.zookeepers=127.0.0.1:0\n"


def gateways_of(parent):
    return [
        child
        for child in psutil.Process(parent).children()
        if "graphulo.gateway.Main" in child.cmdline()
    ]


def test_the_gateway_lasts_as_long_as_the_connection(properties, instance, table_name, stock):
    before = set(gateways_of(None))
    with graphulo.connect(properties) as db:
        (child,) = set(gateways_of(None)) - before
        assert instance.password not in str((child.cmdline(), child.environ()))
        path = db.from_triples(["a", "b"], ["b", "c"], [2, 3])
        (path @ path).save(name := table_name())
        work_table = db._gateway.workspace().table
    assert stock.scan(name) == [("a", "", "c", "6", "")]
    assert work_table not in stock.list_tables()
    assert not child.is_running()


def test_a_login_that_is_given_wins_and_a_refusal_leaves_no_process(properties):
    before = gateways_of(None)
    with pytest.raises(graphulo.AccessDeniedError, match="'someone'"):
        graphulo.connect(properties, user="someone", password="else")
    assert gateways_of(None) == before


def test_the_gateway_of_a_killed_client_clears_up_and_exits(properties, stock):
    program = (
        "import graphulo_client, sys; db = graphulo_client.connect(sys.argv[1]);"
        "print(db._gateway.workspace().table, flush=True); input()"
    )
    line = [sys.executable, "-c", program, properties]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as client:
        work_table = client.stdout.readline().strip()
        assert work_table in stock.list_tables()
        (child,) = gateways_of(client.pid)
        client.kill()
    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE)
    assert work_table not in stock.list_tables()


def test_an_instance_that_zookeeper_does_not_know_is_named(properties, tmp_path):
    (file := tmp_path / "client.properties").write_text(
        properties.read_text() + "instance.name = misspelt\n"
    )
    with pytest.raises(graphulo.ConnectionFailedError, match=r"misspelt.*instance\.name"):
        graphulo.connect(file)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (None, "There is no file"),
        ("a,b\n", "does not set instance.name"),
        ("x=\\u12\n", "no properties file"),
        (LOCATION, "auth.principal and auth.token"),
        (LOCATION + "auth.type=PasswordToken\nauth.principal=a\nauth.token=b", "auth.type="),
        (LOCATION + "auth.type=kerberos", "Kerberos"),
        (LOCATION + "sasl.enabled: true\nauth.type=kerberos\nauth.token=k", "needs its principal"),
    ],
)
def test_a_file_that_will_not_do_is_explained(tmp_path, text, cause):
    file = tmp_path / "client.properties"
    if text is not None:
        file.write_text(text)
    with pytest.raises(graphulo.InvalidArgumentError, match=cause):
        graphulo.connect(file)


@pytest.mark.parametrize(
    "target",
    ["ann:a-secret@host:1", "thrift://ann:a-secret@host", "thrift://ann:a-secret@host:1?ca=x"],
)
def test_a_bad_address_is_not_quoted(target):
    with pytest.raises(graphulo.InvalidArgumentError, match="://host:port") as refusal:
        graphulo.connect(target)
    assert "a-secret" not in str(refusal.value)


@pytest.mark.not_ci
def test_a_zookeeper_that_does_not_answer_is_reported(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"127.0.0.1:{silent.getsockname()[1]}"
        (file := tmp_path / "p").write_text(f"instance.name=i\ninstance.zookeepers={address}")
        with pytest.raises(graphulo.ConnectionFailedError, match=f"{address} did not answer in 6"):
            graphulo.connect(file, user="user", password="password")


@pytest.mark.not_ci
@pytest.mark.parametrize(
    ("nodes", "version"),
    [(["masters"], "2.0 or 1.x"), (["managers", "tservers", "tservers/default"], "4.0 or later")],
)
def test_a_version_that_cannot_work_is_named(properties, stock, tmp_path, nodes, version):
    """Its part of ZooKeeper is made by hand, beside that of the real instance."""
    settings = stock.client.properties()
    zookeeper = jpype.JPackage("org").apache.zookeeper
    name = f"mock{len(nodes)}"
    paths = [f"instances/{name}", name, *(f"{name}/{node}" for node in nodes)]
    with closing(
        zookeeper.ZooKeeper(settings.get("instance.zookeepers"), 30_000, lambda _: None)
    ) as client:
        for path in paths:
            anyone, kept = zookeeper.ZooDefs.Ids.OPEN_ACL_UNSAFE, zookeeper.CreateMode.PERSISTENT
            client.create(f"/accumulo/{path}", name.encode(), anyone, kept)
    (file := tmp_path / "p").write_text(f"{properties.read_text()}\ninstance.name={name}")
    with pytest.raises(
        graphulo.ConnectionFailedError, match=f"runs Accumulo {version}.*2.1 or 3.0"
    ):
        graphulo.connect(file)
