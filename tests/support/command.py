"""The `graphulo` command, in a process of its own or in the tests'."""

import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from tempfile import TemporaryFile

import pytest

from graphulo_client._cli.app import app
from graphulo_client._cli.terminal.exits import clean_exit

ROOT = Path(__file__).resolve().parents[2]


class Command:
    def start(self, *arguments, **streams):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **streams}
        line = [sys.executable, "-m", "graphulo_client", *map(str, arguments)]
        return subprocess.Popen(line, cwd=ROOT, encoding="utf-8", **streams)

    def finish(self, *arguments):
        with self.start(*arguments) as process:
            stdout, stderr = process.communicate()
        return subprocess.CompletedProcess(arguments, process.returncode, stdout, stderr)

    def __call__(self, *arguments):
        """Return what a successful command prints."""
        result = self.finish(*arguments)
        assert result.returncode == 0, result.stderr
        return result.stdout

    def failure(self, *arguments):
        """Return the one line with which a command fails."""
        result = self.finish(*arguments)
        assert (result.returncode, result.stdout) == (1, "")
        assert result.stderr.startswith("Error: ")
        assert result.stderr.count("\n") == 1
        assert "unexpected" not in result.stderr
        return result.stderr


class CommandInProcess(Command):
    """Saves a second of imports on each call. Only `start` makes a process."""

    def finish(self, *arguments):
        with (
            TemporaryFile("w+", encoding="utf-8") as stdout,
            redirect_stdout(stdout),
            redirect_stderr(StringIO()) as stderr,
            pytest.MonkeyPatch.context() as patch,
        ):
            patch.chdir(ROOT)
            with pytest.raises(SystemExit) as ending, clean_exit():
                app(list(map(str, arguments)), prog_name="graphulo")
            stdout.seek(0)
            printed = stdout.read()
        return subprocess.CompletedProcess(arguments, ending.value.code, printed, stderr.getvalue())
