"""Runs Maven while a wheel is built, so that the wheel carries the jars and docker/."""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class MavenHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # The scripts build a checkout's jars, whenever their sources change.
        root = Path(self.root)
        build_data["force_include"] |= {
            str(_built_jars(root)): "graphulo_client/_jars",
            str(_relocated_docker(root)): "graphulo_client/_docker",
        }


def _built_jars(root: Path) -> Path:
    """Apart from a checkout's own jars, from which an instance may be running."""
    maven = shutil.which("mvn")
    if maven is None:
        sys.exit(
            "Building Graphulo needs Maven. Install it (apt-get install maven, "
            "brew install maven), then try again. A wheel needs none."
        )
    java_home = _run([sys.executable, str(root / "scripts" / "find_jdk.py")])
    jars = root / "build" / "jars"
    shutil.rmtree(jars, ignore_errors=True)  # A jar of an earlier build must not reach the wheel.
    options = ["--batch-mode", "--quiet", "-Dmaven.test.skip", f"-Djars.directory={jars}"]
    _run(
        [maven, *options, "package"],
        cwd=root / "iterators-java",
        env=os.environ | {"JAVA_HOME": java_home},
    )
    return jars


def _relocated_docker(root: Path) -> Path:
    """A copy of docker/ whose compose file finds its way from inside the package."""
    copy = root / "build" / "docker"
    shutil.rmtree(copy, ignore_errors=True)
    compose = shutil.copytree(root / "docker", copy) / "compose.yaml"
    text = compose.read_text().replace("../graphulo_client", "..")
    compose.write_text(text.replace("../docker/", "_docker/"))
    return copy


def _run(command: list[str], **options: Any) -> str:
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    if result.returncode != 0:
        sys.exit(f"Cannot build Graphulo's jars:\n{result.stdout}{result.stderr}")
    return result.stdout.strip()
