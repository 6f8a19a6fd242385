from pathlib import Path

import pytest

from graphulo_client._deploy import jars
from tests.faults.gate import Gate
from tests.faults.watch import Watch
from tests.support.cluster import Cluster
from tests.support.java_operator import build_plugins


@pytest.fixture(scope="module")
def cluster(tmp_path_factory, gate_directory):
    """Two tablet servers, whose deaths and whose gateway's are noticed within seconds."""
    plugins = build_plugins(Path(__file__).with_name("plugins"), tmp_path_factory.mktemp("plugins"))
    site = {"instance.zookeeper.timeout": "10s", "manager.tablet.balancer": "Mover"}
    cluster = Cluster(
        tmp_path_factory.mktemp("cluster"),
        [[jars.SERVER, plugins]] * 2,
        site=site,
        tserver_megabytes=512,
        gateway_arguments=["--partitions-per-server", 4],
    )
    cluster.gateway.options.append("-Dgraphulo.lease=8")
    cluster.manager.jars.append(plugins)
    cluster.manager.options.append(f"-Dmover.order={cluster.home.run / 'move'}")
    for server in cluster.tablet_servers:
        server.options.append(f"-Dgate.directory={gate_directory}")
    with cluster:
        yield cluster


@pytest.fixture(scope="module")
def watch(cluster):
    return Watch(cluster)


@pytest.fixture(scope="module")
def gate_directory(tmp_path_factory):
    return tmp_path_factory.mktemp("gate")


@pytest.fixture
def gate(gate_directory):
    gate = Gate(gate_directory)
    yield gate
    gate.open()
