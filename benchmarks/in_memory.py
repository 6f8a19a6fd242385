"""The computations in python-graphblas, each in the fastest formulation that was found.

Apart from `multiply`, they take it on trust that the graph is undirected and has no self loops.
"""

import graphblas as gb
import numpy as np
from graphblas import binary, semiring
from scipy import sparse

from benchmarks.matrices import Labelled


def to_graphblas(matrix: Labelled) -> gb.Matrix:
    csr = matrix.csr
    return gb.Matrix.from_csr(csr.indptr, csr.indices, csr.data, ncols=csr.shape[1]).wait()


def to_labelled(result: gb.Matrix, like: Labelled) -> Labelled:
    starts, columns, values = result.to_csr(float)
    arrays = (values, columns.view("i8"), starts.view("i8"))
    return Labelled(like.labels, sparse.csr_array(arrays, shape=result.shape))


def multiply(A: gb.Matrix) -> gb.Matrix:
    return A.mxm(A).new().wait()


def jaccard(E: gb.Matrix) -> gb.Matrix:
    """One whole product is quicker than the several that would give just its upper triangle."""
    degrees = E.reduce_rowwise().new().to_dense(0.0)
    common = E.mxm(E, semiring.plus_pair[float]).new().select("triu", 1).new()
    # Dividing in place is quicker than the three passes that GraphBLAS would need.
    csr = common.ss.unpack("csr", sort=True)
    either = np.repeat(degrees, np.diff(csr["indptr"].view("i8")))
    either += degrees[csr["col_indices"].view("i8")]
    either -= csr["values"]
    csr.update(values=np.divide(csr["values"], either, out=either), is_iso=False)
    return gb.Matrix.ss.import_csr(**csr, take_ownership=True)


def three_truss(E: gb.Matrix) -> gb.Matrix:
    """One dot product for each edge, which stops at the first common neighbour."""
    lower = E.mxm(E.T, semiring.any_pair[float]).new(mask=E.select("tril").new().S)
    return lower.ewise_add(lower.T, binary.any).new().wait()


def triangle_count(E: gb.Matrix) -> int:
    L = E.select("tril", -1).new()
    return int(L.mxm(L, semiring.plus_pair[int]).new(mask=L.S).reduce_scalar().get(0))


def triangle_count_by_degree(E: gb.Matrix) -> int:
    """Sorting by degree pays on large graphs with hubs."""
    order = np.argsort(E.reduce_rowwise().new().to_dense(0.0))
    U = E[order, order].new().select("triu", 1).new()
    return int(U.mxm(U, semiring.plus_pair[int]).new(mask=U.S).reduce_scalar().get(0))


def truss_decomposition(E: gb.Matrix) -> gb.Matrix:
    """Each round takes from the supports only the triangles of the edges that it removes."""
    count = semiring.plus_pair["INT32"]
    numbers = E.apply(binary.second, 2).new()
    support = E.mxm(E, count).new(mask=E.S)
    level = 0
    while support.nvals:
        weak = support.select("<=", level).new()
        if not weak.nvals:
            level = support.reduce_scalar("min").get()
            continue
        numbers(weak.S) << level + 2
        support = support.select(">", level).new()
        lost = weak.mxm(support, count).new()
        lost(binary.plus) << lost.T
        lost(binary.plus) << weak.mxm(weak, count)
        support(binary.minus) << lost.ewise_mult(support, binary.first)
    return numbers.wait()
