"""How long the `graphulo` command keeps its user waiting, with the instance up and with none."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

import networkx as nx

from benchmarks import jvm
from benchmarks.bench import Bench
from benchmarks.checks import require_equal
from benchmarks.results import Result
from benchmarks.timing import Stopwatch
from graphulo_client._deploy import jars
from graphulo_client._deploy.java import find_java

_GRAPHULO = [sys.executable, "-m", "graphulo_client"]
_COUNT = [*_GRAPHULO, "run", "triangle-count"]
_IMPORTS = [sys.executable, "-c", "import scipy.sparse, pyarrow"]
_COMMANDS_PER_ROUND = 5
_ARCHIVE_SECONDS = 600
_KARATE = Path(__file__).resolve().parents[2] / "examples" / "karate.csv"

# Every JVM reads these from JAVA_TOOL_OPTIONS. They would cripple a tablet server's arithmetic.
_MINI_OPTIONS = {
    "Mini": "",
    "Mini, tuned to start": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC "
    "-XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote "
    "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
}


def tables(bench: Bench) -> Iterator[Result]:
    watch, variables = bench.stopwatch(), _variables()
    with bench.new_table() as table:
        bench.stock.create_plain(table)
        for _ in watch:
            for _ in range(_COMMANDS_PER_ROUND):
                with watch.timing("ours"):
                    listed = subprocess.check_output([*_GRAPHULO, "tables"], env=variables)
                with watch.timing("import SciPy and Arrow"):
                    subprocess.check_call(_IMPORTS, env=variables)
                require_equal("tables, times listed", listed.decode().split().count(table), 1)
    ratios = [("ours", "import SciPy and Arrow")]
    yield Result("command", "`graphulo tables`", {}, watch.seconds, ratios)


def cold_start(bench: Bench) -> Iterator[Result]:
    """Each side has an empty directory and no process, and is timed until it prints its answer."""
    watch = bench.stopwatch()
    triangles = sum(nx.triangles(nx.karate_club_graph()).values()) // 3
    with tempfile.TemporaryDirectory() as filled:
        _await_class_archive(filled)
        for _ in watch:
            with tempfile.TemporaryDirectory() as empty:
                caches = {"ours": filled, "ours, first ever": empty}
                for name, cache in caches.items():
                    found = _count_in_a_new_instance(watch, name, cache)
                    require_equal(f"cold start, {name}", found, str(triangles))
            for name in _MINI_OPTIONS:
                require_equal(f"cold start, {name}", _create_in_a_new_mini(watch, name), "true")
    ratios = [(ours, mini) for ours in caches for mini in _MINI_OPTIONS]
    yield Result("cold start", "karate club's triangles", {}, watch.seconds, ratios)


def _await_class_archive(cache: str) -> None:
    with _new_home(cache) as variables:
        subprocess.run([*_COUNT, _KARATE], env=variables, capture_output=True, check=True)
        deadline = time.monotonic() + _ARCHIVE_SECONDS
        while not any(Path(cache).rglob("*.jsa")):
            if time.monotonic() > deadline:
                raise TimeoutError(f"No class archive was built in {_ARCHIVE_SECONDS} seconds.")
            time.sleep(0.2)


def _count_in_a_new_instance(watch: Stopwatch, name: str, cache: str) -> str:
    with _new_home(cache) as variables:
        return _first_line(watch, name, [*_COUNT, str(_KARATE)], variables)


@contextmanager
def _new_home(cache: str) -> Iterator[dict[str, str]]:
    with tempfile.TemporaryDirectory(prefix="graphulo-") as home:
        variables = _variables(GRAPHULO_HOME=home, XDG_CACHE_HOME=cache)
        try:
            yield variables
        finally:
            stop = [*_GRAPHULO, "local", "stop"]
            subprocess.check_call(stop, env=variables, stderr=subprocess.DEVNULL)


def _create_in_a_new_mini(watch: Stopwatch, name: str) -> str:
    java = [str(find_java().executable), "-cp", jars.join(jvm.mini_classpath())]
    with tempfile.TemporaryDirectory(prefix="mini-") as directory:
        command = [*java, "graphulo.baselines.Mini", directory, "first"]
        return _first_line(watch, name, command, _variables(JAVA_TOOL_OPTIONS=_MINI_OPTIONS[name]))


def _first_line(
    watch: Stopwatch, name: str, command: Sequence[str], variables: Mapping[str, str]
) -> str:
    """Time a command up to its first line, which for one that fails is its errors."""
    with ExitStack() as stack:
        errors = stack.enter_context(tempfile.TemporaryFile("w+"))
        with watch.timing(name):
            process = stack.enter_context(
                subprocess.Popen(
                    command, env=variables, stdout=subprocess.PIPE, stderr=errors, text=True
                )
            )
            stack.callback(process.terminate)
            assert process.stdout is not None
            line = process.stdout.readline().strip()
        status = process.wait()
        errors.seek(0)
        return errors.read() if status else line


def _variables(**own: str) -> dict[str, str]:
    """A checkout gets the bytecode that an installed package would have."""
    variables = {**os.environ, **own}
    variables.pop("PYTHONDONTWRITEBYTECODE", None)
    return variables
