"""The job that faults interrupt, and the loop of the client process that runs it."""

from contextlib import suppress

import graphulo_client as graphulo

STEPS = ("reading", "multiplying", "writing")


def run(db, source, result, factor):
    """A read, a product that is kept, and another that is written straight into the result."""
    gate = graphulo.java_operator("gate")
    A = db[source]
    paths = (A @ A).apply(gate, STEPS.index("multiplying"))
    answer = A.mxm(paths, mask=A).apply(gate, STEPS.index("writing"))
    (answer * factor).save(result, replace=True)


def double_snapshot(db, name):
    (db[name] * 2).snapshot(name, replace=True)


def open_work_table(db):
    db.from_triples(["a"], ["a"], [1]).to_dict()


def serve(pipe, login):
    """Call each function that arrives, on one connection, and send back its error or None."""
    with graphulo.connect(**login) as db, suppress(EOFError):
        while True:
            function, *arguments = pipe.recv()
            try:
                function(db, *arguments)
            except graphulo.GraphuloError as error:
                pipe.send(f"{type(error).__name__}: {error}")
            else:
                pipe.send(None)
