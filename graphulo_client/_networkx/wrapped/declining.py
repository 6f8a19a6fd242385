"""Gets the reason for a declined call into the error that the user sees.

NetworkX catches a backend's NotImplementedError, logs it and raises its own. All of ours that the
new message holds is the `repr` of the graph's backend name, so that is where the reason goes.
"""

from contextvars import ContextVar

_reason: ContextVar[str] = ContextVar("graphulo_reason", default="")


class _BackendName(str):
    def __repr__(self) -> str:
        reason = _reason.get()
        return super().__repr__() + f" ({reason})" * bool(reason)


def backend_name() -> str:
    """NetworkX asks for it at the start of each call, which ends the last call's reason."""
    _reason.set("")
    return _BackendName("graphulo")


def note(reason: str) -> None:
    _reason.set(reason)
