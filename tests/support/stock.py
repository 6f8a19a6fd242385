"""Accumulo's own Java client, with none of our jars: an independent view of the tables."""

import faulthandler
import signal
from contextlib import closing
from typing import NamedTuple

import jpype

from graphulo_client._deploy import jars
from graphulo_client._deploy.java import find_java


class Entry(NamedTuple):
    row: str
    family: str
    qualifier: str
    value: str
    visibility: str = ""


def accumulo_class(name):
    """Return a class by its name below org.apache.accumulo.core."""
    return jpype.JClass(f"org.apache.accumulo.core.{name}")


class Stock:
    """Takes str or bytes and returns str. `client` and `tables` are the Java objects."""

    def __init__(self, client_properties):
        start_jvm()
        builder = accumulo_class("client.Accumulo").newClient()
        self.client = builder.from_(str(client_properties)).build()
        self.tables = self.client.tableOperations()
        self.security = self.client.securityOperations()

    def close(self):
        self.client.close()

    def create_table(self, table, splits=(), properties=None, *, logical_time=False, defaults=True):
        """Without `defaults` it has no VersioningIterator."""
        configuration = accumulo_class("client.admin.NewTableConfiguration")()
        if logical_time:
            configuration.setTimeType(accumulo_class("client.admin.TimeType").LOGICAL)
        # Accumulo refuses properties that differ from its default iterator's.
        if not defaults or any(".vers" in name for name in properties or ()):
            configuration.withoutDefaultIterators()
        if splits:
            configuration.withSplits(_sorted_texts(splits))
        if properties:
            configuration.setProperties(jpype.java.util.HashMap(properties))
        self.tables.create(table, configuration)
        # A writer that finds a tablet unassigned sleeps for over a second.
        self.tables.online(table, True)

    def clone(self, table, name):
        self.tables.clone(table, name, True, jpype.java.util.HashMap(), jpype.java.util.HashSet())
        self.tables.online(name, True)

    def add_splits(self, table, splits):
        self.tables.addSplits(table, _sorted_texts(splits))

    def set_property(self, table, name, value):
        self.tables.setProperty(table, name, value)

    def properties(self, table):
        """Return the properties that are set on the table itself."""
        return dict(self.tables.getTableProperties(table))

    def drop(self, table):
        self.tables.delete(table)

    def list_tables(self):
        """Return every table, hidden ones and Accumulo's own included."""
        return sorted(self.tables.list())

    def write(self, table, entries, timestamp=None):
        """Write (row, family, qualifier, value) or (row, family, qualifier, value, visibility)."""
        new_mutation = accumulo_class("data.Mutation")
        new_visibility = accumulo_class("security.ColumnVisibility")
        when = [] if timestamp is None else [jpype.JLong(timestamp)]
        with closing(self.client.createBatchWriter(table)) as writer:
            for entry in entries:
                row, family, qualifier, value, visibility = map(_bytes, Entry(*entry))
                mutation = new_mutation(row)
                mutation.put(family, qualifier, new_visibility(visibility), *when, value)
                writer.addMutation(mutation)

    def scan(self, table, authorizations=None):
        """Read the table with a plain scanner, by default with all of root's authorizations."""
        if authorizations is None:
            scanner = self.client.createScanner(table)
        else:
            scanner = self.client.createScanner(table, _authorizations(authorizations))
        with closing(scanner):
            return [_entry(found.getKey(), found.getValue()) for found in scanner]

    def sample(self, table):
        with closing(self.client.createScanner(table)) as scanner:
            scanner.setSamplerConfiguration(self.tables.getSamplerConfiguration(table))
            return [_entry(found.getKey(), found.getValue()) for found in scanner]

    def files(self, table):
        """Return how many files the table's tablets have."""
        with closing(self.client.createScanner("accumulo.metadata")) as scanner:
            table_id = self.tables.tableIdMap().get(table)
            scanner.setRange(accumulo_class("data.Range")(f"{table_id};", f"{table_id}<"))
            scanner.fetchColumnFamily("file")
            return sum(1 for _ in scanner)

    def compact_some(self, table, kinds):
        """Compact the files whose names start so: F flushed, I imported, C and A compacted."""
        options = jpype.java.util.HashMap({"SF_NAME_RE_OPT": f"[{kinds}].*", "MIN_FILES_OPT": "1"})
        selector = (
            "org.apache.accumulo.tserver.compaction.strategies.ConfigurableCompactionStrategy"
        )
        config = accumulo_class("client.admin.CompactionConfig")().setFlush(False).setWait(True)
        config.setSelector(accumulo_class("client.admin.PluginConfig")(selector, options))
        self.tables.compact(table, config)

    def flush(self, table):
        self.tables.flush(table, None, None, True)

    def compact(self, table):
        self.tables.compact(table, None, None, True, True)

    def active_scans(self, server):
        """Ask by Thrift: the public call fails while any scan of a dropped table is listed."""
        client = self.client
        rpc = accumulo_class("rpc.ThriftUtil")
        service = accumulo_class("rpc.clients.ThriftClientTypes").TABLET_SCAN
        scans = rpc.getClient(
            service, accumulo_class("util.HostAndPort").fromString(server), client
        )
        try:
            trace = accumulo_class("trace.TraceUtil").traceInfo()
            return scans.getActiveScans(trace, client.rpcCreds())
        finally:
            rpc.returnClient(scans, client)

    def create_user(self, user, password, authorizations=(), system_permissions=("CREATE_TABLE",)):
        token = accumulo_class("client.security.tokens.PasswordToken")(_bytes(password))
        self.security.createLocalUser(user, token)
        self.set_authorizations(user, authorizations)
        for name in system_permissions:
            permission = accumulo_class("security.SystemPermission").valueOf(name)
            self.security.grantSystemPermission(user, permission)

    def drop_user(self, user):
        self.security.dropLocalUser(user)

    def set_authorizations(self, user, authorizations):
        self.security.changeUserAuthorizations(user, _authorizations(authorizations))

    def grant(self, user, table, *permissions):
        for name in permissions:
            permission = accumulo_class("security.TablePermission").valueOf(name)
            self.security.grantTablePermission(user, table, permission)


def start_jvm():
    if jpype.isJVMStarted():
        return
    faulthandler.disable()  # The JVM uses SIGSEGV in its ordinary work.
    jpype.startJVM(
        "-Xmx1g",
        "-Xss8m",  # It limits Python's stack too, and OpenBLAS needs more than the default.
        "-XX:+UseSerialGC",
        jvmpath=str(next(find_java().home.glob("lib/server/libjvm.*"))),
        classpath=[str(jar) for jar in jars.stock_classpath()],
        convertStrings=True,
        interrupt=False,
    )
    # JPype's own handlers can crash the interpreter.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _bytes(text):
    raw = text if isinstance(text, bytes) else str(text).encode(errors="surrogateescape")
    return jpype.JArray(jpype.JByte)(raw)


def _sorted_texts(rows):
    new_text = jpype.JClass("org.apache.hadoop.io.Text")
    return jpype.java.util.TreeSet([new_text(_bytes(row)) for row in rows])


def _authorizations(names):
    return accumulo_class("security.Authorizations")(jpype.JArray(jpype.JString)(list(names)))


def _entry(key, value):
    parts = (
        key.getRowData().toArray(),
        key.getColumnFamilyData().toArray(),
        key.getColumnQualifierData().toArray(),
        value.get(),
        key.getColumnVisibilityData().toArray(),
    )
    return Entry(*(bytes(part).decode(errors="surrogateescape") for part in parts))
