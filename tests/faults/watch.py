"""What an administrator can see of a job."""

import jpype
import pytest

from tests.support.processes import wait_until
from tests.support.stock import accumulo_class


class Watch:
    def __init__(self, cluster):
        self._cluster = cluster
        self._staging = cluster.home.volume / "graphulo-staging"

    def hidden_tables(self, kind=""):
        tables = self._cluster.stock.list_tables()
        return [table for table in tables if table.startswith(f"_graphulo_{kind}")]

    def places(self, table):
        """Each tablet with its server."""
        everything = jpype.java.util.List.of(accumulo_class("data.Range")())
        found = self._cluster.stock.tables.locate(table, everything)
        return {(str(each), found.getTabletLocation(each)) for each in found.groupByTablet()}

    def files_to_import(self):
        try:
            return list(self._staging.glob("*/*-chosen"))
        except FileNotFoundError:
            return []

    def tasks(self):
        return [
            scan
            for server in self._cluster.tablet_servers
            for scan in self._cluster.stock.active_scans(server.address)
            if scan.getState().name() == "RUNNING" and "graphulo" in str(scan.getSsiList())
        ]

    def expect_no_leftovers(self):
        def leftovers():
            # Tasks come before files, since one that runs may yet write a file.
            return self.hidden_tables() or self.tasks() or list(self._staging.glob("*"))

        try:
            wait_until(lambda: not leftovers())
        except AssertionError:
            pytest.fail(f"never swept: {leftovers()}")
