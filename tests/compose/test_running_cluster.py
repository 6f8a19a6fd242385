"""What holds for the compose cluster while it runs."""

import json
import os
from urllib.parse import urlsplit

import pytest

import graphulo_client as graphulo

pytestmark = [pytest.mark.graphulo("compose"), pytest.mark.usefixtures("graphulo_db")]


def run_in(container, *command):
    failed, output = container.exec_run(command)
    assert not failed, output
    return output.decode().strip()


def test_status_and_url(command):
    url = os.environ["GRAPHULO_URL"]
    assert command("cluster", "url") == f"{url}\n"
    status = command("cluster", "status")
    facts = dict(map(str.strip, line.split(":", 1)) for line in status.splitlines())
    assert (facts["state"], facts["tserver"]) == ("running", "2 running")
    assert facts["address"] == f"127.0.0.1:{os.environ['GRAPHULO_CLUSTER_PORT']}"
    assert urlsplit(url).password not in status


def test_only_the_gateway_is_published_and_on_loopback(containers_of):
    published = [
        (container.id, binding["HostIp"])
        for container in containers_of()
        for bindings in container.ports.values()
        for binding in bindings or ()
    ]
    assert published == [(containers_of("gateway")[0].id, "127.0.0.1")]


def test_logs_are_capped_whatever_the_engines_default_driver(containers_of):
    drivers = {each.attrs["HostConfig"]["LogConfig"]["Type"] for each in containers_of()}
    assert drivers == {"json-file"}


def test_no_process_is_root(containers_of):
    users = [run_in(each, "sh", "-c", "stat -c %U /proc/1 /proc/$$") for each in containers_of()]
    assert [each.split() for each in users] == [["graphulo", "graphulo"]] * 6


def test_a_wrong_password_is_refused():
    with pytest.raises(graphulo.AccessDeniedError):
        graphulo.connect(password="secret")


def test_secrets_are_in_no_log_setting_or_process(graphulo_db, containers_of):
    A = graphulo_db.from_triples(["a"], ["a"], 3)
    assert (A @ A).save("square").to_dict() == {("a", "a"): 9}
    (gateway,) = containers_of("gateway")
    secrets = [
        urlsplit(os.environ["GRAPHULO_URL"]).password,
        run_in(gateway, "cat", "/var/lib/graphulo/instance-secret"),
        graphulo_db._gateway.workspace().key,
    ]
    assert min(map(len, secrets)) >= 20
    for container in containers_of():
        _, processes = container.exec_run(["sh", "-c", "cat /proc/*/cmdline /proc/*/environ"])
        assert b"java" in processes
        visible = json.dumps(container.attrs).encode() + container.logs() + processes
        assert not any(secret.encode() in visible for secret in secrets)
