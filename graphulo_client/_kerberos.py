"""The user's side of a Kerberos login: a ticket for a gateway service, or a gateway's own login."""

import os
from pathlib import Path

from graphulo_client.errors import AccessDeniedError, GraphuloError, InvalidArgumentError


def ticket_for(service: str, host: str) -> bytes:
    try:
        import gssapi
    except ImportError as error:
        raise GraphuloError(
            "A Kerberos login at a gateway service needs gssapi. Install it: "
            "pip install 'graphulo-client[kerberos]'"
        ) from error
    try:
        name = gssapi.Name(f"{service}@{host}", gssapi.NameType.hostbased_service)
        # TLS says who the gateway is, so one message is enough. It gets no right to delegate.
        flags = gssapi.RequirementFlag.integrity
        context = gssapi.SecurityContext(name=name, mech=gssapi.MechType.kerberos, flags=flags)
        return bytes(context.step() or b"")
    except gssapi.exceptions.GSSError as error:
        reason = " ".join(
            error.get_all_statuses(error.min_code or error.maj_code, not error.min_code)
        )
        raise AccessDeniedError(
            f"There is no Kerberos ticket for {service}/{host}: {reason}. If yours is missing or "
            "has expired, run kinit. Otherwise check ?kerberos= and the host in the address."
        ) from None


def login_options(principal: str | None, keytab: Path | None) -> list[object]:
    """For the command line of a gateway that acts as this user."""
    if keytab is None:
        _require_cache()
        return []
    if principal is None:
        raise InvalidArgumentError(
            "A keytab needs its principal. Set auth.principal, or pass user=."
        )
    if not (keytab.is_file() and os.access(keytab, os.R_OK)):
        raise InvalidArgumentError(
            f"Cannot read the keytab {keytab}. Check its path and its owner."
        )
    return ["--principal", principal, "--keytab", keytab.absolute()]


def java_options() -> list[str]:
    """Java does not heed KRB5_CONFIG by itself, and takes one file."""
    files = filter(os.path.isfile, os.environ.get("KRB5_CONFIG", "").split(os.pathsep))
    return [f"-Djava.security.krb5.conf={file}" for file in files][:1]


def _require_cache() -> None:
    cache = os.environ.get("KRB5CCNAME") or f"/tmp/krb5cc_{os.getuid()}"
    if not Path(cache.removeprefix("FILE:")).is_file():
        raise AccessDeniedError(
            f"There is no Kerberos ticket in a file at {cache}. Run kinit. Java reads only a cache "
            "that is a file, so if klist shows another kind, first set KRB5CCNAME=FILE:PATH."
        )
