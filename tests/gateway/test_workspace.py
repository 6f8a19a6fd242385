"""The work table's layout and lifetime."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.gateway.server import eventually


def test_each_partition_is_alone_in_its_tablet(gateway, stock):
    workspace = gateway.workspace()
    assert workspace.partitions == 8 * len(stock.client.instanceOperations().getTabletServers())
    splits = [b"%05d" % partition for partition in range(workspace.partitions - 1)]
    assert gateway.splits(workspace.table, 1000) == splits


def test_each_partitions_server_is_named(gateway, stock):
    workspace = gateway.workspace()
    assert len(workspace.servers) == workspace.partitions
    assert set(workspace.servers) == set(stock.client.instanceOperations().getTabletServers())


def test_each_partition_holds_the_sealed_login(gateway, user, admin):
    workspace = gateway.workspace()
    cells = list(gateway.scan(workspace.table, [(None, None)], families=[b"credentials"]))
    assert [cell.row for cell in cells] == [b"%05d" % i for i in range(workspace.partitions)]
    for cell in cells:
        assert user.password.encode() not in cell.value
        assert admin.unseal(workspace, cell.value) == user


def test_the_work_table_is_tuned_for_blocks_and_shows_no_secret(gateway, user, stock):
    workspace = gateway.workspace()
    properties = stock.properties(workspace.table)
    assert properties["table.durability"] == "none"
    assert properties["table.file.compress.type"] == "none"
    assert properties["table.cache.block.enable"] == "false"
    assert user.password not in str(properties)
    assert workspace.key not in str(properties)


@pytest.mark.long
def test_the_lease_is_renewed(gateway, admin):
    workspace = gateway.workspace()
    first = admin.lease(workspace)
    eventually(lambda: admin.lease(workspace) > first)


def test_a_session_has_one_workspace_and_logout_drops_it(server, user, admin):
    gateway = server.log_in(user)
    with ThreadPoolExecutor(3) as threads:
        (workspace,) = set(threads.map(lambda _: gateway.workspace(), range(3)))
    assert admin.hidden_tables(workspace) == [workspace.table]
    gateway.close()
    assert admin.hidden_tables(workspace) == []
