"""The commands of `graphulo run` that give several results: factorisations and topics."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from typer import BadParameter, Option

import graphulo_client as graphulo
from graphulo_client._cli.connection import database
from graphulo_client._cli.parsing.options import Iteration, Json, Seed, table_argument
from graphulo_client._cli.parsing.signatures import with_option_groups
from graphulo_client._cli.parsing.table_options import SourceOptions, TextSourceOptions
from graphulo_client._cli.running.graph_command import open_source
from graphulo_client._cli.terminal import output
from graphulo_client._cli.terminal.captions import Captions, counted
from graphulo_client._cli.terminal.verbosity import Verbose
from graphulo_client._names import check_outputs

Source = Annotated[str, table_argument("TABLE_OR_FILE", "The matrix.")]
Components = Annotated[int, Option("-k", help="How many topics or components to find.")]
Replace = Annotated[bool, Option("--replace", help="Overwrite the --out tables.")]

_PRINTED = {
    "errors": ("error", "iteration"),
    "s": ("singular value", "component"),
    "explained_variance": ("explained variance", "component"),
}
"""For each attribute that is printed, the heading of its column and what one line stands for."""


@dataclass(frozen=True)
class _Iteration(Iteration):
    seed: Seed = 0


@dataclass(frozen=True)
class _Factors:
    out: Annotated[
        str | None, Option(metavar="NAME", help="Save the factors, in NAME_ and each one's name.")
    ] = None
    replace: Replace = False
    as_json: Json = False
    verbose: Verbose = False


def _factorise(
    source: str,
    options: SourceOptions,
    to: _Factors,
    function: Callable[["graphulo.Matrix"], Any],
    saved: Sequence[str],
    printed: str,
) -> None:
    tables = {} if to.out is None else {name: f"{to.out}_{name}" for name in saved}
    _require_out(to.out, to.replace)
    with database() as db:
        captions = Captions(source, as_json=to.as_json)
        check_outputs(list(tables.values()), db.tables(), replace=to.replace, append=False)
        result = function(open_source(db, source, options))
        for name, table in tables.items():
            output.report_saved(table, getattr(result, name).save(table, replace=to.replace).nnz)
        numbers = [float(each) for each in getattr(result, printed)]
        column, line = _PRINTED[printed]
        captions.heading(column)
        output.print_line(json.dumps(numbers) if to.as_json else "\n".join(map(str, numbers)))
        captions.summary(f"{counted(len(numbers), line)}.")


def _require_out(out: str | None, replace: bool) -> None:
    if replace and out is None:
        raise BadParameter("it needs --out.", param_hint="--replace")


@with_option_groups
def nmf(
    source: Source,
    k: Components,
    iteration: _Iteration,
    options: SourceOptions,
    to: _Factors,
    method: Annotated[str, Option(metavar="anls|als", help="How to solve for a factor.")] = "anls",
    top_k: Annotated[int | None, Option(help="Keep this many topics per row and column.")] = None,
) -> None:
    """Factor into W and H, neither negative, and print the error of each iteration."""
    how = {"method": method, "top_k": top_k, **iteration.keywords()}
    _factorise(source, options, to, lambda A: graphulo.nmf(A, k, **how), ("W", "H"), "errors")


@with_option_groups
def svd(
    source: Source, k: Components, iteration: _Iteration, options: SourceOptions, to: _Factors
) -> None:
    """Find U and Vt, and print the largest singular values."""
    how = iteration.keywords()
    _factorise(source, options, to, lambda A: graphulo.svd(A, k, **how), ("U", "Vt"), "s")


@with_option_groups
def pca(
    source: Source, k: Components, iteration: _Iteration, options: SourceOptions, to: _Factors
) -> None:
    """Find the rows' scores and principal components, and print the variance of each."""
    how, saved = iteration.keywords(), ("scores", "components")
    _factorise(
        source, options, to, lambda A: graphulo.pca(A, k, **how), saved, "explained_variance"
    )


@with_option_groups
def topics(
    source: Annotated[
        str, table_argument("TABLE_OR_FILE", "A file of texts, or a table of their terms.")
    ],
    k: Components,
    iteration: _Iteration,
    options: TextSourceOptions,
    terms: Annotated[int, Option(help="How many terms to print for each topic.")] = 10,
    min_df: Annotated[int, Option(help="Ignore terms in fewer documents than this.")] = 2,
    out: Annotated[
        str | None, Option(metavar="TABLE", help="Save each document's topic in this table.")
    ] = None,
    replace: Replace = False,
    as_json: Json = False,
    verbose: Verbose = False,
) -> None:
    """Find topics in documents, and print each one's number, size and strongest terms."""
    _require_out(out, replace)
    with database() as db:
        captions = Captions(source, as_json=as_json)
        check_outputs([] if out is None else [out], db.tables(), replace=replace, append=False)
        A = open_source(db, source, options)
        found = graphulo.topics(A, k, terms=terms, min_df=min_df, **iteration.keywords())
        if out is not None:
            output.report_saved(out, found.assignments.save(out, replace=replace).nnz)
        sizes = found.W.select("top_k", 1).pattern().reduce_columnwise().to_dict()
    rows = [(topic, sizes.get(str(topic), 0), words) for topic, words in enumerate(found.terms)]
    if as_json:
        listed = [dict(zip(("topic", "documents", "terms"), row, strict=True)) for row in rows]
        output.print_line(json.dumps(listed, ensure_ascii=False))
    else:
        captions.heading("topic", "documents", "terms")
        output.print_rows([(topic, size, " ".join(words)) for topic, size, words in rows])
        documents = counted(sum(sizes.values()), "document")
        captions.summary(f"{counted(len(rows), 'topic')} in {documents}.")
