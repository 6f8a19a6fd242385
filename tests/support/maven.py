"""Jars that only tests need, and small Java programs that use them."""

import os
import subprocess

from graphulo_client._deploy import jars
from graphulo_client._deploy.java import find_java

_COPY = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"


def fetch(pom, directory, *properties):
    """Return the jars that the POM depends on."""
    options = ["-DincludeScope=runtime", f"-DoutputDirectory={directory}", *properties]
    maven = ["mvn", "--batch-mode", "--quiet", "--file", pom, _COPY, *options]
    subprocess.run(maven, env=os.environ | {"JAVA_HOME": str(_jdk())}, check=True)
    return sorted(directory.glob("*.jar"))


def build(source, classpath, directory):
    """Return a jar of one source file."""
    classes, jar = directory / source.stem, directory / f"{source.stem}.jar"
    javac = [_jdk() / "bin" / "javac", "-proc:none", "-cp", jars.join(classpath), "-d", classes]
    subprocess.run([*javac, source], check=True)
    subprocess.run([_jdk() / "bin" / "jar", "cf", jar, "-C", classes, "."], check=True)
    return jar


def _jdk():
    return find_java(compiler=True).home
