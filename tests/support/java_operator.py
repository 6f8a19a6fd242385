"""Builds plugins for the servers, and the example operator as docs/matrices.md tells users to."""

import shutil
import subprocess
from pathlib import Path

from graphulo_client._deploy import jars
from graphulo_client._deploy.directory import Home
from graphulo_client._deploy.java import find_java

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "java-operator"


def install_example_operator(home, scratch):
    directory = Home(home)
    directory.claim()
    directory.lib.mkdir(exist_ok=True)
    tools, classes = find_java().home / "bin", shutil.copytree(EXAMPLE, scratch / "classes")
    subprocess.run([tools / "javac", "-cp", jars.SERVER, classes / "Gcd.java"], check=True)
    subprocess.run([tools / "jar", "cf", directory.lib / "gcd.jar", "-C", classes, "."], check=True)


def build_plugins(sources, directory):
    tools, jar = find_java().home / "bin", directory / "plugins.jar"
    classes = shutil.copytree(sources, directory / "classes")
    classpath = jars.join([jars.SERVER, *jars.stock_classpath()])
    compiler = [tools / "javac", "-proc:none", "-cp", classpath]
    subprocess.run([*compiler, *classes.glob("*.java")], check=True)
    subprocess.run([tools / "jar", "cf", jar, "-C", classes, "."], check=True)
    return jar
