"""`graphulo jar` and `graphulo gateway`: what an administrator installs and runs."""

import os
import shutil
import ssl
from pathlib import Path
from typing import Annotated

import typer

from graphulo_client import _kerberos
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.exits import clean_exit
from graphulo_client._target import read_properties
from graphulo_client.errors import InvalidArgumentError


def jar(
    destination: Annotated[
        Path | None, typer.Argument(help="A directory, such as Accumulo's lib/, or a .jar file.")
    ] = None,
) -> None:
    """Copy the jar that tablet servers need, or print where it is."""
    from graphulo_client._deploy import jars

    with clean_exit():
        (source,) = jars.require(jars.SERVER)
        if destination is None:
            output.print_line(source)
            return
        if not destination.is_dir() and destination.suffix != ".jar":
            raise InvalidArgumentError(
                f"There is no directory {destination}. Name one that exists, or a .jar file."
            )
        copy = destination / source.name if destination.is_dir() else destination
        _replace(copy, source)
        output.report(f"Wrote {copy}. Every tablet server needs it.")


def gateway(
    properties: Annotated[
        Path, typer.Argument(help="An accumulo-client.properties. Any login in it is ignored.")
    ],
    bind: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes a free one.")] = 42424,
    tls_certificate: Annotated[
        Path | None, typer.Option(help="Serve TLS with this PEM certificate chain.")
    ] = None,
    tls_key: Annotated[Path | None, typer.Option(help="The certificate's PEM key.")] = None,
    allow_plaintext: Annotated[
        bool, typer.Option("--allow-plaintext", help="Listen beyond loopback without TLS.")
    ] = False,
    max_sessions: Annotated[int, typer.Option(min=1, help="Open connections in all.")] = 256,
    max_sessions_per_user: Annotated[int, typer.Option(min=1, help="And for one user.")] = 64,
    principal: Annotated[
        str | None, typer.Option(help="With Kerberos: the gateway's own, as SERVICE/HOST@REALM.")
    ] = None,
    keytab: Annotated[Path | None, typer.Option(help="The file with that principal's key.")] = None,
) -> None:
    """Serve a cluster's users until stopped. Each logs in with their own password or ticket."""
    from graphulo_client._deploy.gateway import command, environment

    with clean_exit():
        read_properties(properties)
        options: list[object] = [
            *("--bind", bind, "--port", port),
            *("--max-sessions", max_sessions, "--max-sessions-per-user", max_sessions_per_user),
            *(["--allow-plaintext"] if allow_plaintext else []),
        ]
        if tls_certificate or tls_key:
            _check_pair(tls_certificate, tls_key)
            options += ["--tls-certificate", tls_certificate, "--tls-key", tls_key]
        if principal or keytab:
            if not (principal and keytab):
                raise InvalidArgumentError(
                    "Kerberos takes both --principal and --keytab. Give both."
                )
            options += _kerberos.login_options(principal, keytab)
        line = command(properties, options)
        # Java takes this process over, so that a service manager's signals reach it.
        os.execve(line[0], line, environment())


def _replace(copy: Path, source: Path) -> None:
    """A server that runs from the old file keeps reading it, and none sees half a jar."""
    draft = copy.with_name(f".{copy.name}.new")
    try:
        shutil.copyfile(source, draft)
        draft.replace(copy)
    except OSError as error:
        draft.unlink(missing_ok=True)
        raise InvalidArgumentError(
            f"Cannot write {copy}: {error.strerror}. Choose a directory that you may write to."
        ) from error


def _check_pair(certificate: Path | None, key: Path | None) -> None:
    """Java would start with a key of another certificate, and then fail every handshake."""
    if certificate is None or key is None:
        raise InvalidArgumentError("TLS takes both --tls-certificate and --tls-key. Give both.")
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError as error:
        raise InvalidArgumentError(
            f"Cannot serve TLS with {certificate} and {key}: {error}. Give a PEM certificate "
            "chain and its own key, unencrypted."
        ) from error
