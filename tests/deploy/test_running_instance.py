"""What holds for an instance while it runs."""

import json
import stat

import psutil
import pytest

from graphulo_client._deploy import embedded
from graphulo_client._progress import watching
from tests.support.processes import wait_until
from tests.support.stock import Entry

PORTS = {"manager": 4, "tserver": 1}
"""ZooKeeper, the gateway and the collector are in the manager's process."""


@pytest.fixture
def processes(instance):
    return {name: psutil.Process(pid) for name, pid in embedded.status().pids.items()}


def listening(process):
    return [c.laddr.ip for c in process.net_connections() if c.status == psutil.CONN_LISTEN]


def test_a_stock_client_writes_and_reads(stock, table_name):
    table = table_name()
    entries = [Entry("a", "", "é", "1"), Entry("z", "f", "q", "\udcff")]
    stock.create_table(table, splits=["m"], properties={"table.scan.max.memory": "1"})
    stock.write(table, entries)
    stock.compact(table)
    assert stock.scan(table) == entries


def test_a_second_command_finds_it_running(instance):
    activities = []
    with watching(lambda activity, _: activities.append(activity)):
        assert embedded.ensure_running() == instance
    assert activities == []
    assert embedded.status().address == f"127.0.0.1:{instance.port}"


@pytest.mark.parametrize("name", PORTS)
def test_every_server_listens_on_loopback_only(processes, name):
    wait_until(lambda: len(listening(processes[name])) >= PORTS[name])
    assert set(listening(processes[name])) == {"127.0.0.1"}


def test_secrets_are_in_private_files_and_nowhere_else(instance, processes, graphulo_home):
    secrets = json.loads((graphulo_home / "data/secrets.json").read_text()).values()
    assert instance.password in secrets
    holders = ("data/secrets.json", "accumulo-client.properties", "run/conf/accumulo.properties")
    for name in (".", *holders):
        assert stat.S_IMODE((graphulo_home / name).stat().st_mode) & 0o077 == 0

    visible = [repr(instance), repr(embedded.status())]
    visible += [f"{p.cmdline()} {p.environ()}" for p in processes.values()]
    visible += [log.read_text(errors="replace") for log in (graphulo_home / "logs").iterdir()]
    assert not any(secret in text for secret in secrets for text in visible)


def test_the_tablet_server_has_no_gateway_jar(processes):
    command = " ".join(processes["tserver"].cmdline())
    assert "graphulo-server.jar" in command
    assert "graphulo-gateway.jar" not in command
