"""Accumulo on Hadoop's mini cluster, reached by its client properties."""

import socket
from pathlib import Path

import jpype
import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import jars
from graphulo_client._deploy.directory import Home
from tests.support import maven
from tests.support.cluster import Cluster, Member
from tests.support.graphs import both_ways, clustered_graph, matrix_of
from tests.support.settings import STAGING, server_property

pytestmark = pytest.mark.long

SOURCES = Path(__file__).with_name("hdfs")
GRAPH = clustered_graph(3)
TWO_HOPS = [
    (u, "", v, str(count), "")
    for u in sorted(GRAPH)
    for v in sorted(GRAPH)
    if (count := len(set(GRAPH[u]) & set(GRAPH[v])))
]


@pytest.fixture(scope="module")
def hdfs(tmp_path_factory):
    home = Home(tmp_path_factory.mktemp("hdfs"))
    home.run.mkdir()
    home.logs.mkdir()
    server = Member(home, "hdfs", "MiniHdfs", (), build_mini_cluster(home.path), 512)
    server.arguments = [home.path / "data", server.ready_file]
    try:
        server.start()
        yield server.ready_file.read_text()
    finally:
        server.kill()


def build_mini_cluster(directory):
    maven.fetch(SOURCES / "pom.xml", lib := directory / "lib")
    # Accumulo's classpath has Hadoop's client and what that needs.
    wanted = [*lib.glob("hadoop-client-minicluster-*"), *lib.glob("junit-4*")]
    classpath = [*wanted, *jars.stock_classpath()]
    return [maven.build(SOURCES / "MiniHdfs.java", classpath, directory), *wanted]


@pytest.fixture(scope="module")
def cluster(hdfs, tmp_path_factory):
    site = {"instance.volumes": f"{hdfs}/accumulo", "table.file.replication": "1"}
    with Cluster(tmp_path_factory.mktemp("cluster"), site=site) as running:
        yield running


@pytest.fixture(scope="module")
def files(cluster, hdfs):
    """HDFS, as its superuser sees it."""
    assert cluster.stock.list_tables()  # Starts the JVM.
    settings = jpype.JClass("org.apache.hadoop.conf.Configuration")()
    return path(hdfs).getFileSystem(settings)


def path(name):
    return jpype.JClass("org.apache.hadoop.fs.Path")(name)


def imported_files(cluster, files, table):
    """Accumulo gives the names of files that it imports an I."""
    table_id = cluster.stock.tables.tableIdMap().get(table)
    return list(files.globStatus(path(f"/accumulo/tables/{table_id}/b-*/I*.rf")))


def save_two_hops(db, cluster, table):
    A = matrix_of(db, both_ways(GRAPH))
    (A @ A).save(table)
    assert cluster.stock.scan(table) == TWO_HOPS


def test_accumulos_own_user_imports_from_the_default_directory(cluster, files):
    with graphulo.connect(cluster.client_properties) as db:
        save_two_hops(db, cluster, "imported")
        assert imported_files(cluster, files, "imported")
        db["imported"].save("imported", append=True)
        doubled = [int(cell.value) for cell in cluster.stock.scan("imported")]
        assert doubled == [2 * int(cell[3]) for cell in TWO_HOPS]
        db.from_triples(["a"], ["b"]).save("imported", replace=True)
        assert cluster.stock.scan("imported") == [("a", "", "b", "1", "")]
    assert list(files.listStatus(path("/accumulo/graphulo-staging"))) == []


def test_another_user_falls_back_to_the_batch_writer(cluster, files, doctor, monkeypatch):
    monkeypatch.setenv("HADOOP_USER_NAME", "analyst")
    with graphulo.connect(cluster.client_properties) as db:
        save_two_hops(db, cluster, "written")
    assert not imported_files(cluster, files, "written")
    status, findings = doctor(cluster.client_properties)
    assert (status, "Permission denied" in findings["warning", "staging"]) == (0, True)


def test_another_user_imports_from_a_directory_that_is_theirs(cluster, files, hdfs, monkeypatch):
    monkeypatch.setenv("HADOOP_USER_NAME", "graphulo")
    files.mkdirs(path("/staging"))
    files.setOwner(path("/staging"), "graphulo", None)
    with (
        server_property(cluster.stock, STAGING, f"{hdfs}/staging"),
        graphulo.connect(cluster.client_properties) as db,
    ):
        save_two_hops(db, cluster, "shared")
    assert imported_files(cluster, files, "shared")
    assert list(files.listStatus(path("/staging"))) == []


def test_a_name_node_that_never_answers_the_gateway_is_given_up(
    cluster, files, tmp_path, monkeypatch
):
    """The gateway's Hadoop goes through a proxy that says nothing, as a firewall would."""
    with socket.create_server(("127.0.0.1", 0)) as silent:
        settings = {
            "hadoop.rpc.socket.factory.class.default": "org.apache.hadoop.net.SocksSocketFactory",
            "hadoop.socks.server": f"127.0.0.1:{silent.getsockname()[1]}",
        }
        listed = (
            f"<property><name>{k}</name><value>{v}</value></property>" for k, v in settings.items()
        )
        (tmp_path / "core-site.xml").write_text(f"<configuration>{''.join(listed)}</configuration>")
        monkeypatch.setenv("HADOOP_CONF_DIR", str(tmp_path))
        with graphulo.connect(cluster.client_properties) as db:
            save_two_hops(db, cluster, "cut_off")
            with pytest.raises(graphulo.ServerError, match="no answer in 15 seconds"):
                db["cut_off"].save("cut_off", append=True)
    assert not imported_files(cluster, files, "cut_off")
