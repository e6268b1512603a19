"""The model with elastic soil and its interfaces stuck: its first natural frequency, and its settlement."""

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from wallquake.analysis.mechanics.assembly import Model
from wallquake.analysis.mechanics.elements import stiffness_matrix
from wallquake.models.value import Floats


def first_mode(model: Model) -> tuple[float, Floats]:
    """Frequency in Hz and shape, with the base fixed, and the moduli as they were given.

    The sides may only move horizontally, as level ground does in shear, so the model's width has little say.
    """
    return _mode(model, _as_given(model), model.supports(sides=1))


def first_frequencies(model: Model) -> tuple[float, float]:
    """That of `first_mode`, and the same with the whole half-space fixed."""
    solids, fixed = _as_given(model), model.supports(sides=1)
    whole = _mode(model, solids, fixed)[0]
    return whole, _mode(model, solids, fixed | model.moves_with(model.half_space))[0] if len(
        model.half_space
    ) else whole


def _as_given(model: Model) -> sparse.csr_array:
    return stiffness_matrix(model.elements, model.size, 1 + model.stiffening)


def _mode(model: Model, solids: sparse.csr_array, fixed: np.ndarray) -> tuple[float, Floats]:
    solve = _solver(model, solids, fixed)
    root = np.sqrt(model.mass[~fixed])
    flexibility = LinearOperator((len(root), len(root)), lambda x: root * solve(root * x), dtype=float)
    values, vectors = eigsh(flexibility, k=1, v0=root, tol=1e-9)
    shape = np.zeros(model.size)
    shape[~fixed] = vectors[:, 0] / root
    return float(1 / (2 * np.pi * np.sqrt(values[0]))), shape


def under_weight(model: Model) -> Floats:
    """The displacements, with the base fixed and the sides on rollers."""
    fixed, u = model.supports(sides=0), np.zeros(model.size)
    u[~fixed] = _solver(model, model.stiffness, fixed)(model.weight[~fixed])
    return u


def _solver(model: Model, solids: sparse.csr_array, fixed: np.ndarray) -> Callable[[Floats], Floats]:
    stiffness = solids + model.gaps.T @ sparse.diags_array(model.contact_stiffness.repeat(2)) @ model.gaps
    matrix = sparse.csc_array(stiffness[~fixed][:, ~fixed])
    return splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve
