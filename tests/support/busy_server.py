"""Fills a tablet server's three caches, and writes to it all the while."""

import random
import shutil
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import jpype

from graphulo_client._deploy.java import find_java
from tests.support.stock import accumulo_class

_MEGABYTE = 1 << 20
_UNCOMPRESSED = {"table.file.compress.type": "none"}


def live_megabytes(server):
    """Of the heap, after a full collection."""
    command = [
        find_java(compiler=True).home / "bin" / "jcmd",
        str(server.pid),
        "GC.class_histogram",
    ]
    return int(subprocess.check_output(command).split()[-1]) // _MEGABYTE


def fill_caches(cluster, directory):
    """A cache keeps what it has until other blocks take their place."""
    stock = cluster.stock
    cached = {"table.cache.block.enable": "true"}
    # An index holds a key for each block, and cannot shorten keys that differ only at their end.
    one_key_a_block = {"table.file.compress.blocksize": "1"}
    for table, properties, count, row_bytes, value_bytes in [
        ("data_cache", cached, 25_000, 10, 4000),
        ("index_cache", {}, 60_000, 4000, 0),
    ]:
        settings = _UNCOMPRESSED | (one_key_a_block if row_bytes > value_bytes else {})
        cells = ((str(n).zfill(row_bytes), "", "v" * value_bytes) for n in range(count))
        _write_file(directory / table / "0.rf", cells, settings)
        _import(stock, table, directory / table, properties)
        with closing(stock.client.createScanner(table)) as scanner:
            refuse_all = accumulo_class("client.IteratorSetting")(
                30, accumulo_class("iterators.user.RegExFilter").class_
            )
            refuse_all.addOption("colqRegex", "absent")
            scanner.addScanIterator(refuse_all)
            assert not scanner.iterator().hasNext()

    summarizer = "org.apache.accumulo.core.client.summary.summarizers.FamilySummarizer"
    summaries = {"table.summarizer.f": summarizer, "table.summarizer.f.opt.maxCounterLen": "2000"}
    first = directory / "summary_cache" / "0.rf"
    # A summary is compressed even in the cache.
    families = sorted(random.Random(n).randbytes(500).hex() for n in range(360))
    _write_file(
        first,
        (("r", family, "") for family in families),
        summaries | {"table.file.summary.maxSize": "4M"},
    )
    for number in range(1, 400):
        shutil.copy(first, first.with_stem(str(number)))
    never_compacted = {"table.compaction.major.ratio": "1000", "table.file.max": "999"}
    _import(stock, "summary_cache", first.parent, summaries | never_compacted)
    stock.tables.summaries("summary_cache").retrieve()


def _write_file(path, cells, properties):
    path.parent.mkdir()
    local = jpype.JClass("org.apache.hadoop.fs.RawLocalFileSystem")()
    local.initialize(
        jpype.java.net.URI("file:///"), jpype.JClass("org.apache.hadoop.conf.Configuration")()
    )
    options = accumulo_class("client.rfile.RFile").newWriter().to(str(path)).withFileSystem(local)
    key, value = accumulo_class("data.Key"), accumulo_class("data.Value")
    with closing(options.withTableProperties(jpype.java.util.HashMap(properties)).build()) as file:
        for row, family, text in cells:
            file.append(key(row, family), value(text))


def _import(stock, table, directory, properties):
    stock.create_table(table, properties=properties)
    stock.tables.importDirectory(str(directory)).to(table).load()


@contextmanager
def ingesting(stock):
    """Another user's writes, of a few megabytes a second. Yields the sizes of their batches."""
    stock.create_table("ingest", properties=_UNCOMPRESSED)
    done, batches = threading.Event(), []

    def write():
        while not done.wait(0.2):
            first = len(batches) * 200 % 50_000
            stock.write("ingest", [(first + n, "", "c", bytes(4000)) for n in range(200)])
            batches.append(200)

    with ThreadPoolExecutor(1) as thread:
        writing = thread.submit(write)
        try:
            yield batches
        finally:
            done.set()
        writing.result()
