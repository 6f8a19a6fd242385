"""The class archive only ever makes a start quicker: no state of the cache may fail one."""

import os
from pathlib import Path

import psutil
import pytest

import graphulo_client as graphulo
from graphulo_client._deploy import class_archive, embedded
from graphulo_client._deploy.directory import Home
from graphulo_client._deploy.settings import java_executable
from tests.support.processes import wait_until


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "my 100% é"))
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    return class_archive._cache()


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path / "home")
    home.run.mkdir(parents=True)
    home.logs.mkdir()
    return home


def fake_java(directory, script):
    java = directory / "jdk" / "bin" / "java"
    java.parent.mkdir(parents=True, exist_ok=True)
    java.write_text(f"#!/bin/sh\n{script}\n")
    java.chmod(0o700)
    return str(java)


def tend_until_logged(archive, caplog):
    with caplog.at_level("INFO"):
        wait_until(lambda: archive.tend() or "class archive" in caplog.text)


def archives_mapped():
    """Count an edge, and return the files that each server has mapped from the cache."""
    with graphulo.connect() as db:
        assert db.from_triples(["a"], ["b"]).nnz == 1
    pids = embedded.status().pids
    return [
        {Path(each.path) for each in psutil.Process(pids[name]).memory_maps()}
        & set(class_archive._cache().iterdir())
        for name in ("tserver", "manager")
    ]


@pytest.mark.long
@pytest.mark.skipif(not psutil.LINUX, reason="only Linux tells what a process has mapped")
def test_the_first_start_builds_it_the_next_maps_it_and_damage_is_passed_over(own_home, cache):
    assert archives_mapped() == [set(), set()]
    wait_until(lambda: list(cache.glob("*.jsa")))
    (archive,) = cache.iterdir()
    embedded.stop()
    assert archives_mapped() == [{archive}, {archive}]
    embedded.stop()

    with archive.open("r+b") as file:
        file.seek(2**20)
        file.write(b"\xff" * 2**24)
    assert archives_mapped() == [set(), set()]


def test_a_build_joins_the_lists_and_only_the_newest_archives_stay(
    home, cache, tmp_path, monkeypatch, caplog
):
    monkeypatch.setattr(class_archive, "_LISTING_SECONDS", 0)
    java = fake_java(tmp_path, 'cp classes.list "${3#*=}"')
    archive = class_archive.ClassArchive(home, java)
    for age, name in enumerate("abcd"):
        (cache / name).touch()
        os.utime(cache / name, (1000 - age, 1000 - age))
    (home.run / "one.classes").write_text("A id: 0\nB id: 1\nX id: 2 super: 0 source: x\nhal")
    (home.run / "two.classes").write_text("A id: 0\nC id: 1\n")
    tend_until_logged(archive, caplog)

    (built,) = cache.glob("*.jsa")
    assert built.read_text() == "A\nB\nC\n"
    assert {each.name for each in cache.iterdir()} == {built.name, "a", "b"}
    option = f"-XX:SharedArchiveFile={built}"
    assert option in class_archive.ClassArchive(home, java).options("tserver")
    upgraded = fake_java(tmp_path, "true")
    assert option not in class_archive.ClassArchive(home, upgraded).options("tserver")


def test_a_failed_build_is_logged_and_leaves_nothing(home, cache, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(class_archive, "_LISTING_SECONDS", 0)
    java = fake_java(tmp_path, 'echo half > "${3#*=}"; exit 3')
    tend_until_logged(class_archive.ClassArchive(home, java), caplog)
    assert "Java exited with status 3" in caplog.text
    assert list(cache.iterdir()) == []


@pytest.mark.parametrize("fault", ["writable by others", "a file", "a colon"])
def test_an_unfit_cache_is_done_without(home, cache, tmp_path, monkeypatch, fault):
    assert class_archive.ClassArchive(home, java_executable()).options("tserver")
    if fault == "writable by others":
        cache.chmod(0o777)
    elif fault == "a file":
        cache.rmdir()
        cache.touch()
    else:
        monkeypatch.setenv("HOME", str(tmp_path / "a:b"))
    assert class_archive.ClassArchive(home, java_executable()).options("tserver") == []
