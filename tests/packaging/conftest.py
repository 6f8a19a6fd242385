"""The distributions, built from a copy of the checkout as it stands, and places to install them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def run(*command, **options):
    """Return what a command prints. A failure shows all that it said."""
    result = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    copy = tmp_path_factory.mktemp("repository")
    listing = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (copy / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy / name)
    git = ("git", "-c", "user.name=test", "-c", "user.email=test@localhost")
    for step in (["init"], ["add", "--all"], ["commit", "--no-gpg-sign", "--message=Copy"]):
        run(*git, *step, cwd=copy)
    return copy


@pytest.fixture(scope="session")
def wheel(repository, tmp_path_factory):
    """Built from the sdist, which shows that to be whole."""
    directory = tmp_path_factory.mktemp("dist")
    run(sys.executable, "-m", "build", "--outdir", directory, repository)
    (built,) = directory.glob("*.whl")
    return built


class Installation:
    """A new virtual environment, whose commands see none of the tests' variables."""

    def __init__(self, directory, python):
        run(python, "-m", "venv", directory / "environment")
        self.directory = directory
        self.bin = directory / "environment" / "bin"
        self.variables = {"PATH": str(self.bin), "GRAPHULO_HOME": str(directory / "home")}

    def install(self, requirement):
        variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        run(self.bin / "pip", "install", "--no-compile", requirement, env=variables)

    def graphulo(self, *arguments):
        return run(self.bin / "graphulo", *arguments, cwd=self.directory, env=self.variables)


@pytest.fixture
def new_installation(tmp_path):
    made = []

    def make(python=sys.executable):
        made.append(Installation(tmp_path, python))
        return made[-1]

    yield make
    for installation in made:
        if (installation.bin / "graphulo").exists():
            installation.graphulo("local", "stop")
        shutil.rmtree(installation.bin.parent)
