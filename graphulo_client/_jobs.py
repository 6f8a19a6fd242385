"""Stops a job, which may be that of another connection, process or machine."""

import time

from graphulo_client._gateway.client import Gateway, Job
from graphulo_client.errors import InvalidArgumentError, ServerError

_PATIENCE_SECONDS = 30
_POLL_SECONDS = 0.2


def cancel(gateway: Gateway, job: str | Job) -> None:
    name = job.id if isinstance(job, Job) else job
    if not (isinstance(name, str) and gateway.cancel_job(name)):
        raise InvalidArgumentError(
            f"You have no job {name!r}. It may have ended; db.jobs() or `graphulo jobs` lists "
            "those that are running."
        )
    deadline = time.monotonic() + _PATIENCE_SECONDS
    while any(each.id == name for each in gateway.jobs()):
        if time.monotonic() > deadline:
            raise ServerError(
                f"The gateway of the job {name} has not answered in {_PATIENCE_SECONDS} seconds. "
                "If it has died, the job's tasks stop by themselves within 90 seconds."
            )
        time.sleep(_POLL_SECONDS)
