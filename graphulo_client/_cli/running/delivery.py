"""What becomes of an algorithm's result: printed or saved, whole or just its top."""

import heapq
from dataclasses import dataclass
from typing import Annotated, Any

import typer

import graphulo_client as graphulo
from graphulo_client._cli.running import printing
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.captions import Captions
from graphulo_client._names import check_outputs
from graphulo_client.errors import InvalidArgumentError


@dataclass(frozen=True)
class Destination:
    top: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Keep the N largest values, largest first."),
    ] = None
    out: Annotated[
        str | None,
        typer.Option(metavar="TABLE", help="Save the result in this table, and do not print it."),
    ] = None
    replace: Annotated[bool, typer.Option("--replace", help="Overwrite the --out table.")] = False
    append: Annotated[bool, typer.Option("--append", help="Add to the --out table.")] = False
    batch_id: Annotated[
        str | None, typer.Option(metavar="ID", help="With --append: add this batch only once.")
    ] = None

    def check_options(self) -> None:
        for flag, is_given in (("--replace", self.replace), ("--append", self.append)):
            if is_given and self.out is None:
                raise typer.BadParameter("it needs --out TABLE.", param_hint=flag)
        if self.batch_id is not None and not self.append:
            raise typer.BadParameter("it needs --append.", param_hint="--batch-id")

    def check_table(self, db: "graphulo.Database") -> None:
        if self.out is not None:
            check_outputs([self.out], db.tables(), replace=self.replace, append=self.append)

    def deliver(self, result: Any, captions: Captions, *, as_json: bool) -> None:
        if not isinstance(result, graphulo.Matrix | graphulo.Vector):
            printing.print_answer(result, captions, as_json=as_json)
        elif self.out is not None:
            kept = result if self.top is None else _only(result, _largest(result, self.top))
            saved = kept.save(
                self.out, replace=self.replace, append=self.append, batch_id=self.batch_id
            )
            output.report_saved(self.out, saved.nnz, as_json=as_json)
        elif self.top is None:
            printing.print_entries(result, captions, as_json=as_json)
        else:
            printing.print_largest(result, _largest(result, self.top), captions, as_json=as_json)


def _largest(result: "graphulo.Matrix | graphulo.Vector", count: int) -> list[tuple[Any, ...]]:
    """Of a matrix, they all lie in the rows whose own largest are among the largest."""
    if result.dtype == "text":
        raise InvalidArgumentError(
            "This result's values are names, so none is largest. Leave out --top."
        )
    if isinstance(result, graphulo.Vector):
        return list(result.top(count))
    best = result.reduce_rowwise("max").top(count)
    candidates = result[[row for row, _ in best], :].select("top_k", count)
    if len(best) == count:
        candidates = candidates.select(">=", best[-1][1])
    return heapq.nlargest(count, zip(*candidates.to_triples(), strict=True), lambda entry: entry[2])


def _only(result: Any, entries: list[tuple[Any, ...]]) -> Any:
    rows = [entry[0] for entry in entries]
    if isinstance(result, graphulo.Vector):
        return result[rows]
    places = result.database.from_triples(rows, [entry[1] for entry in entries])
    return result.apply("identity", mask=places)
