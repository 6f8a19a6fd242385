"""What a target says: where the gateway or the cluster is, and perhaps a login."""

import re
import ssl
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import unquote, urlsplit

from graphulo_client.errors import InvalidArgumentError

# The messages leave a target out, since it may hold a password.
_NO_TARGET = (
    "The target is neither a file nor an address of the form thrift://host:port or "
    "thrifts://host:port. Correct it, or leave both it and GRAPHULO_URL out to use the embedded "
    "instance."
)


@dataclass(frozen=True)
class Address:
    host: str
    port: int
    user: str | None
    password: str | None = field(repr=False)
    tls: ssl.SSLContext | None = None
    kerberos_service: str | None = None
    """The first part of the gateway's principal, if the login is by ticket."""


@dataclass(frozen=True)
class ClientProperties:
    path: Path
    user: str | None
    password: str | None = field(repr=False)
    uses_kerberos: bool = False
    keytab: Path | None = None
    """Without one, the login is that of the ticket cache."""


def parse(target: str) -> Address | ClientProperties:
    if "://" in target:
        return _address(target)
    if "@" in target and not Path(target).exists():
        raise InvalidArgumentError(_NO_TARGET)
    return read_properties(Path(target).expanduser())


def read_properties(path: Path) -> ClientProperties:
    """A login by anything but Kerberos or a plain password counts as none."""
    import javaproperties

    try:
        settings = javaproperties.loads(path.read_text(encoding="utf-8"))
    except FileNotFoundError:
        raise InvalidArgumentError(f"There is no file {path}. {_NO_TARGET}") from None
    except (OSError, ValueError) as error:
        reason = error.strerror if isinstance(error, OSError) else "it is no properties file"
        raise InvalidArgumentError(
            f"Cannot read {path}: {reason}. Name an accumulo-client.properties, in UTF-8."
        ) from None
    for name in ("instance.name", "instance.zookeepers"):
        if not settings.get(name):
            raise InvalidArgumentError(
                f"{path} does not set {name}. Use the accumulo-client.properties from Accumulo's "
                "conf/ directory."
            )
    kind = settings.get("auth.type", "password")
    user, token = (settings.get(f"auth.{name}") or None for name in ("principal", "token"))
    if settings.get("sasl.enabled", "").strip().lower() == "true":
        keytab = Path(token).expanduser() if token and kind.strip() == "kerberos" else None
        return ClientProperties(path, user, None, uses_kerberos=True, keytab=keytab)
    if "kerberos" in kind.lower():
        raise InvalidArgumentError(
            f"{path} asks for a Kerberos login, which needs SASL. Add sasl.enabled=true to it."
        )
    return ClientProperties(path, user, token if kind == "password" else None)


def _address(url: str) -> Address:
    try:
        parts = urlsplit(url)
        host, port = parts.hostname, parts.port
    except ValueError:
        raise InvalidArgumentError(_NO_TARGET) from None
    if parts.scheme not in ("thrift", "thrifts") or not host or not port:
        raise InvalidArgumentError(_NO_TARGET)
    # A file's name may hold an ampersand.
    pairs = (each.partition("=") for each in re.split("&(?=ca=|kerberos=)", parts.query) if each)
    options = {name: unquote(value) for name, _, value in pairs}
    secure = parts.scheme == "thrifts"
    if not all(options.values()) or options.keys() - {"kerberos", *["ca"] * secure}:
        raise InvalidArgumentError(
            "An address takes the option ?kerberos=SERVICE and, only with TLS, "
            "thrifts://host:port?ca=FILE."
        )
    user, password = (each and unquote(each) for each in (parts.username, parts.password))
    tls = _trusting(options.get("ca", "")) if secure else None
    return Address(host, port, user, password, tls, options.get("kerberos"))


def _trusting(authority: str) -> ssl.SSLContext:
    """Without a file, the system's certificate authorities."""
    try:
        return ssl.create_default_context(cafile=authority or None)
    except OSError as error:
        raise InvalidArgumentError(
            f"Cannot read certificates from {authority}: {error}. Name a PEM file after ?ca=."
        ) from None
