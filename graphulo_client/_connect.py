"""Finds the gateway that a target names, and logs in."""

import importlib
import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from numbers import Real
from typing import Any

from graphulo_client import _kerberos
from graphulo_client._database import Database
from graphulo_client._gateway.client import Gateway
from graphulo_client._target import Address, ClientProperties, parse
from graphulo_client.errors import InvalidArgumentError


def connect(
    target: str | os.PathLike[str] | None = None,
    *,
    user: str | None = None,
    password: str | None = None,
    authorizations: Sequence[str] | None = None,
    output_limit: float | None = None,
    namespace: str | None = None,
) -> Database:
    """Connect to a gateway, or to the cluster that an `accumulo-client.properties` describes.

    A gateway's address is `"thrift://host:port"`, or with TLS `"thrifts://host:port"`. With no
    target, `GRAPHULO_URL` is used, or else the embedded instance, which is started if need be.
    Authorizations default to all that the user holds. On a cluster with Kerberos, the login is that
    of the ticket cache, or of the keytab that the properties name.

    Intermediates go to a hidden table in `namespace`, which defaults to `GRAPHULO_NAMESPACE`, or
    else to Accumulo's default namespace.

    A product that would have more entries than `output_limit` is refused before it runs. The
    default is `GRAPHULO_OUTPUT_LIMIT`, or else 10 billion, or 2 billion for each tablet server if
    that is more.

    Threads may share a connection. Each process needs its own.
    """
    limit = _output_limit(output_limit)
    if isinstance(authorizations, str):
        raise InvalidArgumentError(
            f"authorizations is a list of names. Write {authorizations.split(',')!r}."
        )
    named = os.fspath(target) if target is not None else os.environ.get("GRAPHULO_URL") or None
    place, diagnose = _embedded() if named is None else (parse(named), lambda: None)
    session: dict[str, Any] = {"authorizations": authorizations, "namespace": _namespace(namespace)}
    user, password = _login(place, user, password)
    if isinstance(place, ClientProperties):
        return Database(_through_child(place, user, password, session), limit)
    service = place.kerberos_service
    gateway = Gateway(
        place.host,
        place.port,
        user,
        password,
        ticket=_kerberos.ticket_for(service, place.host) if service else None,
        tls=place.tls,
        diagnose=diagnose,
        **session,
    )
    return Database(gateway, limit)


def _login(
    place: Address | ClientProperties, user: str | None, password: str | None
) -> tuple[str, str]:
    """With Kerberos there is no password, and the ticket may be left to name the user."""
    user = place.user if user is None else user
    if password is None and place.user in (user, None):
        password = place.password
    if place.kerberos_service if isinstance(place, Address) else place.uses_kerberos:
        if password is not None:
            raise InvalidArgumentError(
                "This target uses Kerberos, which takes no password. Leave it out, and run kinit."
            )
        return user or "", ""
    if user is None or password is None:
        raise _no_login(place)
    return user, password


def _through_child(
    place: ClientProperties, user: str, password: str, session: dict[str, Any]
) -> Gateway:
    from graphulo_client._deploy.gateway import ChildGateway

    options = _kerberos.login_options(user or None, place.keytab) if place.uses_kerberos else []
    child = ChildGateway(place.path, options)
    try:
        password = child.secret if place.uses_kerberos else password
        return Gateway("127.0.0.1", child.port, user, password, on_close=child.stop, **session)
    except BaseException:
        child.stop()
        raise


def _namespace(given: object) -> str | None:
    if given is not None and not isinstance(given, str):
        raise InvalidArgumentError(f"namespace must be the name of one, not {given!r}.")
    return (os.environ.get("GRAPHULO_NAMESPACE") if given is None else given) or None


def _output_limit(given: object) -> float | None:
    name, text = "output_limit", os.environ.get("GRAPHULO_OUTPUT_LIMIT")
    if given is None and text:
        name, given = "GRAPHULO_OUTPUT_LIMIT", text
        with suppress(ValueError):
            given = float(text.replace(",", ""))
    if given is None:
        return None
    if isinstance(given, bool) or not (isinstance(given, Real) and float(given) >= 1):
        raise InvalidArgumentError(
            f"{name} is {given!r}. Give a number of entries, such as 1e11, or inf for no limit."
        )
    return float(given)


def _embedded() -> tuple[Address, Callable[[], str | None]]:
    from graphulo_client._deploy.embedded import diagnosis, ensure_running

    endpoint = ensure_running(while_starting=_import_the_rest)
    return Address(endpoint.host, endpoint.port, endpoint.user, endpoint.password), diagnosis()


def _import_the_rest() -> None:
    for part in ("_formats", "algorithms"):
        importlib.import_module(f"graphulo_client.{part}")


def _no_login(place: Address | ClientProperties) -> InvalidArgumentError:
    elsewhere = (
        "put them in the address, as in GRAPHULO_URL=thrift://user:password@host:port. For "
        "Kerberos, add ?kerberos=SERVICE to the address instead"
        if isinstance(place, Address)
        else f"set auth.type=password, auth.principal and auth.token in {place.path}"
    )
    return InvalidArgumentError(
        f"A user and a password are needed. Pass user= and password= to connect(), or {elsewhere}."
    )
