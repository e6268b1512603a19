"""Frictional contact, condensed to the interface and solved exactly by an active set.

With flexibility F and the gaps d that there would be without contact, less the slip, the springs' trial extensions e
satisfy (I + F T) e = d, where T holds the stiffness of each pair in its state: open, stuck or slipping either way. So
e = d - H T d, with H = (I + F T)^-1 F the flexibility in that state. H is kept from step to step, and takes an update
for each pair whose state changes: of rank two between open and stuck, and else of rank one. Passing through H costs
more than the arithmetic, so updates wait beside it as columns and rows, and are added a batch at a time.
"""

from typing import NamedTuple

import numpy as np

from wallquake.analysis.compiled.kernel import inline, kernel
from wallquake.analysis.compiled.lanes import Number, zeros
from wallquake.analysis.compiled.simd import fill, load, multiply_add, prefetch, store
from wallquake.models.value import Floats

_SLACK = 1e-9  # kN/m by which a force may break its state's limit before the state changes
_ALL_AT_ONCE = 6  # iterations in which every pair may change; after them one changes at a time, which stops cycling
_MAX_ITERATIONS = 400
_BATCH = 8  # rows that are combined in one pass


class Contact(NamedTuple):
    """Vectors alternate between each pair's normal and shear direction. After `scratch`, each lane has a row."""

    stiffness: Floats  # (pairs,)
    friction: Floats  # (pairs,)
    flexibility: Floats
    scratch: Floats  # weights, forces, and a vector that is never read
    restrained: Floats  # H, transposed, but for the updates that wait: less their columns times their rows
    waiting: Floats  # (2, _BATCH, size): those columns and rows, then zeros
    waiting_count: np.ndarray
    law: Floats  # (pairs, 3): normal force by normal extension; shear force by normal and by shear extension
    slip: Floats  # (pairs,)
    extension: Floats
    settled: np.ndarray


def opened(stiffness: Floats, friction: Floats, flexibility: Floats, slip: Floats) -> Contact:
    """Vectors are padded with zeros to whole batches."""
    (width, pairs), size = slip.shape, len(flexibility) + -len(flexibility) % _BATCH
    shapes = (3, size + 2 * _BATCH), (width, size, size), (width, 2, _BATCH, size), (width, size)
    scratch, restrained, waiting, extension = (zeros(shape, 1) for shape in shapes)
    restrained[:] = flexibility = np.pad(flexibility, (0, size - 2 * pairs))
    laws, settled = np.zeros((width, pairs, 3)), np.zeros(width, dtype=bool)
    state = restrained, waiting, np.zeros(width, dtype=np.int64), laws, slip, extension, settled
    return Contact(stiffness, np.ascontiguousarray(friction), flexibility, scratch, *state)


@kernel
def solve(contact: Contact, lane: int, attempt: int, gaps: Floats, force: Floats) -> None:
    """Set a lane's forces from its gaps; both have the lanes as their last axis.

    At attempt 0 the gaps are those without contact. Later ones refine the forces from the gaps that they gave, and the
    third first builds H anew, free of the round-off that updates gather.
    """
    restrained, waiting = contact.restrained[lane], contact.waiting[lane]
    laws, e, forces = contact.law[lane], contact.extension[lane], contact.scratch[1]
    pairs, count = len(laws), contact.waiting_count[lane:]
    if attempt == 2:
        _add_waiting(restrained, waiting, count)
        for i in range(len(e)):
            for j in range(len(e)):
                restrained[i, j] = contact.flexibility[i, j]
        for p in range(pairs):
            _update(
                restrained,
                waiting,
                count,
                contact.scratch[0],
                contact.scratch[2],
                p,
                (laws[p, 0], laws[p, 1], laws[p, 2]),
            )
    for p in range(pairs):
        across, along = gaps[2 * p, lane], gaps[2 * p + 1, lane] - contact.slip[lane, p]
        left = (across - e[2 * p], along - e[2 * p + 1]) if attempt else (across, along)
        forces[2 * p], forces[2 * p + 1] = laws[p, 0] * left[0], laws[p, 1] * left[0] + laws[p, 2] * left[1]
        e[2 * p], e[2 * p + 1] = across, along
    _relieve(e, restrained, waiting, forces, contact.scratch[0])
    settled = False
    for iteration in range(_MAX_ITERATIONS):
        settled, first = True, iteration // 40 * 7 % pairs  # a cycle that outlasts 40 iterations is entered elsewhere
        for i in range(first, first + pairs):
            p = i - pairs * (i >= pairs)
            law = laws[p]
            normal, coupled, shear = _next_law(contact.stiffness[p], contact.friction[p], law, e[2 * p], e[2 * p + 1])
            if normal != law[0] or coupled != law[1] or shear != law[2]:
                change = normal - law[0], coupled - law[1], shear - law[2]
                _update(restrained, waiting, count, contact.scratch[0], e, p, change)
                law[0], law[1], law[2] = normal, coupled, shear
                settled = False
                if iteration >= _ALL_AT_ONCE:
                    break
        if settled:
            break
    contact.settled[lane] = settled
    for p in range(pairs):
        force[2 * p, lane] = laws[p, 0] * e[2 * p]
        force[2 * p + 1, lane] = laws[p, 1] * e[2 * p] + laws[p, 2] * e[2 * p + 1]


@kernel
def holds(contact: Contact, lane: int, gaps: Floats, tolerance: float) -> bool:
    """Whether a state satisfies every pair, and its extensions are the gaps that its forces really gave."""
    worst, e, slip = 0.0, contact.extension[lane], contact.slip[lane]
    for p in range(len(slip)):
        error = abs(gaps[2 * p, lane] - e[2 * p]) + abs(gaps[2 * p + 1, lane] - slip[p] - e[2 * p + 1])
        worst = max(worst, contact.law[lane, p, 0] * error)
    return contact.settled[lane] and worst < tolerance


@kernel
def commit(contact: Contact, force: Floats) -> None:
    for lane in range(len(contact.slip)):
        for p in range(len(contact.stiffness)):
            contact.slip[lane, p] += contact.extension[lane, 2 * p + 1] - force[2 * p + 1, lane] / contact.stiffness[p]


@inline
def _next_law(k: float, mu: float, law: Floats, across: float, along: float) -> tuple[float, float, float]:
    normal, shear = k * across, k * along
    if normal < (-_SLACK if law[0] else _SLACK):
        return 0.0, 0.0, 0.0
    if mu == 0:
        return k, 0.0, 0.0
    if law[1]:  # slipping; it sticks before it slips back
        return (k, law[1], 0.0) if np.sign(law[1]) * shear > mu * normal - _SLACK else (k, 0.0, k)
    return (k, 0.0, k) if abs(shear) <= mu * normal + 2 * _SLACK else (k, np.sign(shear) * mu * k, 0.0)


@inline
def _relieve(e: Floats, restrained: Floats, waiting: Floats, forces: Floats, weights: Floats) -> None:
    """e -= H forces"""
    for first in range(0, len(e), _BATCH):
        if _any(forces[first : first + _BATCH]):  # open pairs have none
            _subtract(e, restrained[first:], forces[first:], 1, True)
    for k in range(_BATCH):
        total = 0.0
        for j in range(len(e)):
            total -= forces[j] * waiting[0, k, j]
        weights[k] = total
    _subtract(e, waiting[1], weights, 1, False)


@inline
def _any(values: Floats) -> bool:
    found = False
    for value in values:
        found |= value != 0
    return found


@kernel
def _update(
    restrained: Floats,
    waiting: Floats,
    count: np.ndarray,
    weights: Floats,
    e: Floats,
    p: int,
    change: tuple[float, ...],
) -> None:
    """Sherman and Morrison's update of H and e for this change in a pair's law, taken as products of force by gap."""
    n, s, size, (normal, coupled, shear) = 2 * p, 2 * p + 1, len(restrained), change
    columns, rows = waiting[0], waiting[1]
    for part in range(0 if normal else 1, 2 if shear or not normal else 1):
        force, gap = ((0.0, 1.0), (0.0 if normal else coupled, shear)) if part else ((normal, coupled), (1.0, 0.0))
        if count[0] == _BATCH:
            _add_waiting(restrained, waiting, count)
        column, row = columns[count[0]], rows[count[0]]
        for k in range(_BATCH):
            weights[k] = gap[0] * rows[k, n] + gap[1] * rows[k, s]
            weights[_BATCH + k] = force[0] * columns[k, n] + force[1] * columns[k, s]
        for i in range(size):
            column[i] = gap[0] * restrained[i, n] + gap[1] * restrained[i, s]
        for i in range(size):
            row[i] = force[0] * restrained[n, i] + force[1] * restrained[s, i]
        _subtract(column, columns, weights, 1, False)
        _subtract(row, rows, weights[_BATCH:], 1, False)
        scale, stretch = 1 / (1 + gap[0] * row[n] + gap[1] * row[s]), gap[0] * e[n] + gap[1] * e[s]
        for i in range(size):
            row[i] *= scale
            e[i] -= stretch * row[i]
        count[0] += 1


@kernel
def _add_waiting(restrained: Floats, waiting: Floats, count: np.ndarray) -> None:
    size = len(restrained)
    for j in range(size):
        _subtract(restrained[j], waiting[1], waiting[0, 0, j:], size, False)
    for i in range(0, 2 * _BATCH * size, 4):
        store(waiting, i, fill(0.0))
    count[0] = 0


@inline
def _subtract(target: Floats, rows: Floats, weights: Floats, stride: int, more_follow: bool) -> None:
    """Take a batch of rows off the target, each times its weight. The weights lie `stride` apart.

    Written out in vectors: rows are too short for the compiler's own loops, which end in long scalar tails.
    """
    size, w = rows.shape[1], _four(weights, 0, stride) + _four(weights, 4, stride)
    for i in range(0, size, 4):
        for k in range(0, 4 * _BATCH * more_follow, 8):
            prefetch(rows, _BATCH * (size + i) + k)
        total = load(target, i)
        for k in range(_BATCH):
            total = multiply_add(load(rows, k * size + i), w[k], total)
        store(target, i, total)


@inline
def _four(weights: Floats, first: int, stride: int) -> tuple[Number, ...]:
    a, b, c, d = first * stride, (first + 1) * stride, (first + 2) * stride, (first + 3) * stride
    return fill(-weights[a]), fill(-weights[b]), fill(-weights[c]), fill(-weights[d])
