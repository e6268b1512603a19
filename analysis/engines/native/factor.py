"""A block LDL' factor laid out for one thing: solving the same matrix thousands of times.

Nodes are eliminated in strips of four. A strip is a list of row nodes, each with four 2 x 2 blocks that are read as
four vectors. Its first four rows are its own nodes and hold the inverse of D; the rest hold -L. For one motion the
vectors run along a row; for several, across their lanes, so that the factor is read once for all.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from wallquake.analysis.compiled.kernel import inline, kernel
from wallquake.analysis.compiled.lanes import Number, by_width
from wallquake.analysis.compiled.simd import (
    add_halves,
    aligned,
    fill,
    load,
    multiply_add,
    prefetch,
    repeat,
    spread,
    store_sums,
)
from wallquake.analysis.engines.native.ordering import elimination_order
from wallquake.models.messages import Message
from wallquake.models.value import Floats, Ints

STRIP = 4
_Y = np.uintp(1)
_AHEAD = 256  # values. The factor outgrows the nearer caches, and the processor does not fetch it early enough


class Factor(NamedTuple):
    """Solves in place on a vector with two spare zeros at its end: the node that pads a short strip."""

    starts: np.ndarray  # each strip's first row, and the end
    rows: np.ndarray  # each row node's x degree of freedom
    values: Floats
    tail: int  # the first strip of the nodes that were asked to come last


def factorise(matrix: sparse.csr_array, last: Sequence[Ints]) -> Factor:
    """Factor a positive definite matrix, eliminating the groups of nodes in `last` after all others."""
    spare = matrix.shape[0] // 2
    entries = matrix.tocoo()
    graph = sparse.csr_array((np.ones(entries.nnz), (entries.row // 2, entries.col // 2)), shape=(spare, spare))
    inner = elimination_order(graph, np.setdiff1d(np.arange(spare), np.concatenate(last)))
    groups = [np.pad(group, (0, -len(group) % STRIP), constant_values=spare) for group in (inner, *last)]
    order = np.concatenate(groups)

    place = np.empty(spare + 1, dtype=np.int32)
    place[order] = np.arange(len(order))
    where = tuple(2 * place[index // 2] + index % 2 for index in (entries.row, entries.col))
    padding = sparse.diags_array((order == spare).repeat(2).astype(float))
    starts, rows, values = _strips(_cholesky(sparse.csc_array((entries.data, where), shape=padding.shape) + padding))
    return Factor(starts.astype(np.uint32), (2 * order[rows]).astype(np.uint32), values, len(groups[0]) // STRIP)


def _cholesky(matrix: sparse.csc_array) -> sparse.csc_array:
    lu = splu(sparse.csc_array(matrix), permc_spec="NATURAL", diag_pivot_thresh=0, options={"SymmetricMode": True})
    pivots, unmoved = lu.U.diagonal(), np.arange(matrix.shape[0])
    if (pivots <= 0).any() or (lu.perm_r != unmoved).any() or (lu.perm_c != unmoved).any():
        raise np.linalg.LinAlgError(Message("solve.not_definite"))
    lower = lu.L
    lower.data *= np.sqrt(pivots).repeat(np.diff(lower.indptr))
    return lower


def _strips(lower: sparse.csc_array) -> tuple[Ints, Ints, Floats]:
    width = 2 * STRIP
    blocks = sparse.csr_array(lower.T).tobsr(blocksize=(width, 2))  # a block row is a strip
    blocks.sort_indices()
    starts, values = blocks.indptr, blocks.data  # values[row node, column, x or y of the row]
    own = starts[:-1, None] + np.arange(STRIP)
    inverse = np.linalg.inv(values[own].transpose(0, 2, 1, 3).reshape(-1, width, width))
    packed = aligned(values.size).reshape(values.shape)
    for strip, matrix in enumerate(inverse):
        rows = slice(starts[strip], starts[strip + 1])
        np.matmul(-matrix, values[rows], out=packed[rows])
    packed[own] = (inverse @ inverse.transpose(0, 2, 1)).reshape(-1, width, STRIP, 2).transpose(0, 2, 1, 3)
    return starts, blocks.indices, packed.ravel()


@inline
def _fetch_row(values: Floats, at: int | np.intp) -> None:
    prefetch(values, at)
    prefetch(values, at + 8)


@kernel
def _forward_one(factor: Factor, x: Floats, first: int, stop: int) -> None:
    """Eliminate strips first to stop - 1 from the right-hand side."""
    rows, values = factor.rows, factor.values
    for strip in range(first, stop):
        own = np.intp(factor.starts[strip])
        a, b = spread(x, rows[own]), spread(x, rows[own + 1])
        c, d = spread(x, rows[own + 2]), spread(x, rows[own + 3])
        for row in range(own + STRIP, factor.starts[strip + 1]):
            _fetch_row(values, 16 * row + 2 * _AHEAD)
            total = multiply_add(load(values, 16 * row), a, fill(0.0))
            total = multiply_add(load(values, 16 * row + 4), b, total)
            total = multiply_add(load(values, 16 * row + 8), c, total)
            add_halves(x, rows[np.uintp(row)], multiply_add(load(values, 16 * row + 12), d, total))


@kernel
def _backward_one(factor: Factor, x: Floats, first: int, stop: int) -> None:
    """Substitute back through strips stop - 1 to first."""
    rows, values = factor.rows, factor.values
    for strip in range(stop - 1, first - 1, -1):
        own = np.intp(factor.starts[strip])
        a, b, c, d = fill(0.0), fill(0.0), fill(0.0), fill(0.0)
        for row in range(factor.starts[strip + 1] - 1, own - 1, -1):  # downward, so that memory is read in one sweep
            _fetch_row(values, 16 * row - 2 * _AHEAD)
            known = repeat(x, rows[np.uintp(row)])
            d = multiply_add(load(values, 16 * row + 12), known, d)
            c = multiply_add(load(values, 16 * row + 8), known, c)
            b = multiply_add(load(values, 16 * row + 4), known, b)
            a = multiply_add(load(values, 16 * row), known, a)
        store_sums(x, rows[own], a)
        store_sums(x, rows[own + 1], b)
        store_sums(x, rows[own + 2], c)
        store_sums(x, rows[own + 3], d)


@kernel
def _forward_many(factor: Factor, x: Floats, first: int, stop: int) -> None:
    rows, values = factor.rows, factor.values
    for strip in range(first, stop):
        own = np.uintp(factor.starts[strip])
        a, b, c, d = rows[own], rows[own + _Y], rows[own + _Y + _Y], rows[own + np.uintp(3)]
        known = x[a], x[a + _Y], x[b], x[b + _Y], x[c], x[c + _Y], x[d], x[d + _Y]
        for row in range(own + np.uintp(STRIP), factor.starts[strip + 1]):
            dof, at = rows[row], np.uintp(16) * row
            _fetch_row(values, np.intp(at) + _AHEAD)
            x[dof], x[dof + _Y] = _add_row(x[dof], values, at, known), _add_row(x[dof + _Y], values, at + _Y, known)


@inline
def _add_row(total: Number, values: Floats, at: np.uintp, known: tuple[Number, ...]) -> Number:
    for k in range(2 * STRIP):
        total += values[at + np.uintp(2 * k)] * known[k]
    return total


@kernel
def _backward_many(factor: Factor, x: Floats, first: int, stop: int) -> None:
    """Half a strip at a time, as the sums of a whole one would not fit the registers."""
    rows = factor.rows
    for strip in range(stop - 1, first - 1, -1):
        own, end = np.intp(factor.starts[strip]), np.intp(factor.starts[strip + 1])
        a, b, c, d = rows[own], rows[own + 1], rows[own + 2], rows[own + 3]
        front, rear = _half_strip(factor, x, own, end, 0), _half_strip(factor, x, own, end, 8)
        x[a], x[a + _Y], x[b], x[b + _Y] = front
        x[c], x[c + _Y], x[d], x[d + _Y] = rear


@inline
def _half_strip(
    factor: Factor, x: Floats, own: np.intp, end: np.intp, offset: int
) -> tuple[Number, Number, Number, Number]:
    a = b = c = d = 0.0
    for row in range(end - 1, own - 1, -1):
        at, dof, values = np.uintp(16 * row + offset), factor.rows[np.uintp(row)], factor.values
        along, up = x[dof], x[dof + _Y]
        prefetch(values, 16 * row + offset - _AHEAD)
        a = a + values[at] * along + values[at + np.uintp(1)] * up
        b = b + values[at + np.uintp(2)] * along + values[at + np.uintp(3)] * up
        c = c + values[at + np.uintp(4)] * along + values[at + np.uintp(5)] * up
        d = d + values[at + np.uintp(6)] * along + values[at + np.uintp(7)] * up
    return a, b, c, d


forward, backward = by_width(_forward_one, _forward_many), by_width(_backward_one, _backward_many)
