"""Closed scans, Ctrl-C and killed processes stop the servers' work and leave nothing open."""

import signal
import subprocess
import sys
import threading

import pytest

from graphulo_client._gateway.client import Cell, IteratorSetting, Workspace
from graphulo_client.errors import ConnectionFailedError
from tests.gateway.server import eventually

pytestmark = pytest.mark.ci

EVERYTHING = [(None, None)]
both_scanners = pytest.mark.parametrize("threads", [None, 1])

# Backtracks on each value and accepts none, so that one seek lasts for minutes.
ENDLESS_SEEK = IteratorSetting(
    30, "slow", "org.apache.accumulo.core.iterators.user.RegExFilter", {"valueRegex": ".*.*.*.*!"}
)

KILLED_CLIENT = """
import sys
from graphulo_client._gateway.client import Gateway, IteratorSetting
port, user, password, table = sys.stdin.read().split()
gateway = Gateway("127.0.0.1", int(port), user, password)
print(gateway.workspace().table, flush=True)
list(gateway.scan(table, [(None, None)], iterators=[{iterator!r}], threads=1))
"""


@pytest.fixture
def slow_table(gateway, stock, table):
    gateway.write(table, [Cell(b"r", b"", b"%d" % i, b"", b"x" * 50) for i in range(80_000)])
    yield table
    stock.drop(table)  # Ends any seek that is left.


class GaveUpError(Exception):
    pass


@both_scanners
def test_leaving_a_scan_stops_it_in_the_middle_of_a_seek(gateway, admin, slow_table, threads):
    def give_up_once_it_runs():
        assert slow_table in gateway.tables()
        if admin.is_scanned(slow_table):
            raise GaveUpError

    cells = gateway.scan(
        slow_table,
        EVERYTHING,
        iterators=[ENDLESS_SEEK],
        threads=threads,
        on_wait=give_up_once_it_runs,
    )
    with pytest.raises(GaveUpError):
        next(cells)
    eventually(lambda: not admin.is_scanned(slow_table))


@both_scanners
def test_closing_a_half_read_scan_closes_it_on_the_server(gateway, admin, slow_table, threads):
    cells = gateway.scan(slow_table, EVERYTHING, threads=threads)
    next(cells)
    assert admin.scan_states(slow_table)
    cells.close()
    eventually(lambda: not admin.scan_states(slow_table))


def test_a_plain_scan_that_is_closed_in_the_middle_of_a_call_is_closed_too(
    gateway, admin, slow_table
):
    # The gateway reads ahead, so just after the first batch it is nearly always in a call.
    for _ in range(20):
        cells = gateway.scan(slow_table, EVERYTHING)
        next(cells)
        cells.close()
    eventually(lambda: not admin.scan_states(slow_table))


def test_ctrl_c_stops_the_scan_and_keeps_the_session(gateway, admin, slow_table):
    workspace = gateway.workspace()
    main_thread = threading.main_thread().ident
    ctrl_c = threading.Timer(0.05, signal.pthread_kill, [main_thread, signal.SIGINT])

    def press_ctrl_c_once_it_runs():
        if ctrl_c.ident is None and admin.is_scanned(slow_table):
            ctrl_c.start()

    cells = gateway.scan(
        slow_table,
        EVERYTHING,
        iterators=[ENDLESS_SEEK],
        threads=1,
        on_wait=press_ctrl_c_once_it_runs,
    )
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            next(cells)
    finally:
        signal.signal(signal.SIGINT, handler)
    eventually(lambda: not admin.is_scanned(slow_table))
    assert gateway.workspace() == workspace
    assert slow_table in gateway.tables()


def test_logout_ends_a_scan_that_is_waiting(gateway, admin, slow_table):
    cells = gateway.scan(
        slow_table, EVERYTHING, iterators=[ENDLESS_SEEK], threads=1, on_wait=gateway.close
    )
    with pytest.raises(ConnectionFailedError, match="session"):
        next(cells)
    eventually(lambda: not admin.is_scanned(slow_table))


def test_a_killed_client_leaves_no_scan_and_no_table(server, user, admin, slow_table, pytestconfig):
    with subprocess.Popen(
        [sys.executable, "-c", KILLED_CLIENT.format(iterator=ENDLESS_SEEK)],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        cwd=pytestconfig.rootpath,
        text=True,
    ) as client:
        try:
            client.stdin.write(f"{server.port} {user.name} {user.password} {slow_table}")
            client.stdin.close()
            workspace = Workspace(client.stdout.readline().strip(), "", 0)
            assert workspace.table in admin.tables()
            eventually(lambda: admin.is_scanned(slow_table))
        finally:
            client.kill()
    eventually(lambda: not admin.is_scanned(slow_table))
    eventually(lambda: admin.hidden_tables(workspace) == [])


def test_a_killed_gateway_is_a_clear_error(start_server, user, slow_table):
    doomed = start_server()
    gateway = doomed.log_in(user)
    cells = gateway.scan(
        slow_table, EVERYTHING, iterators=[ENDLESS_SEEK], threads=1, on_wait=doomed.kill
    )
    with pytest.raises(ConnectionFailedError, match="stopped answering"):
        next(cells)
    with pytest.raises(ConnectionFailedError, match="cannot reach"):
        gateway.tables()
