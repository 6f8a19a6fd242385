"""A JVM inside this process, with Accumulo's client and the baselines and no jar of Graphulo's."""

import faulthandler
import os
import signal
import subprocess
import sys
from pathlib import Path

import jpype

from graphulo_client._deploy import jars
from graphulo_client._deploy.java import find_java

_ROOT = Path(__file__).resolve().parents[1]
_MODULE = _ROOT / "iterators-java" / "baselines"
_JAR = _MODULE / "target" / "graphulo-baselines.jar"


def start() -> None:
    _build_if_stale()
    jpype.addClassPath(_JAR)
    if jpype.isJVMStarted():
        return
    faulthandler.disable()  # The JVM uses SIGSEGV in its ordinary work.
    jpype.startJVM(
        "-XX:InitialRAMPercentage=10",
        "-XX:MaxRAMPercentage=30",
        "-Xss8m",  # It limits Python's stack too, and OpenBLAS needs more than the default.
        "-XX:+UseParallelGC",
        *(["-XX:+UseTransparentHugePages"] if sys.platform == "linux" else []),
        jvmpath=str(next(find_java().home.glob("lib/server/libjvm.*"))),
        classpath=[str(jar) for jar in (_JAR, *jars.stock_classpath())],
        convertStrings=True,
        interrupt=False,
    )
    # JPype's handlers can crash the interpreter, which would leave the instance running.
    for request_to_stop in (signal.SIGINT, signal.SIGTERM):
        signal.signal(request_to_stop, signal.default_int_handler)


def jdk() -> Path:
    finder = [sys.executable, _ROOT / "scripts" / "find_jdk.py"]
    return Path(subprocess.check_output(finder, text=True).strip())


def mini_classpath() -> list[Path]:
    """For a process of its own, that runs MiniAccumuloCluster."""
    _build_if_stale()
    return [_JAR, *jars.stock_classpath(), *sorted(_JAR.with_name("lib").glob("*.jar"))]


def _build_if_stale() -> None:
    sources = [_MODULE / "pom.xml", *(_MODULE / "src").rglob("*")]
    if _JAR.exists() and all(each.stat().st_mtime < _JAR.stat().st_mtime for each in sources):
        return
    subprocess.run(
        ["mvn", "--batch-mode", "--quiet", "package"],
        cwd=_MODULE,
        env={**os.environ, "JAVA_HOME": str(jdk())},
        stdout=sys.__stderr__,
        check=True,
    )
    _JAR.touch()  # Maven leaves it alone if the classes came out the same.
