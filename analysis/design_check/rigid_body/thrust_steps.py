"""The earth thrust written out: by Mononobe-Okabe's formula where that holds, else by its critical wedges."""

import math

from wallquake.analysis.closed_form.earth_pressure import mononobe_okabe
from wallquake.analysis.design_check.rigid_body.body import SLIPPING
from wallquake.analysis.design_check.rigid_body.wedges import Backfill, CriticalWedge, Piece
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Label
from wallquake.models.results.working import Sheet

_NO_ROOT = "cos(phi{n} - theta{n} - epsilon{n})**2 / (cos(theta{n}) * cos(epsilon{n})**2 * {turn})"
_ROOT = "sqrt(sin(phi{n} + delta{n}) * sin(phi{n} - beta{n} - theta{n}) / ({turn} * cos(epsilon{n} - beta{n})))"


def write_thrust(sheet: Sheet, fill: Backfill, pieces: tuple[Piece, ...], tag: str, shaken: bool) -> list[str]:
    """Each piece's thrust P and its height z over the heel, with their angles. Gives the suffix of each one's symbols.

    The sheet has each band's gamma, k and phi, the surcharge q with its k_f, and k_v.
    """
    suffixes = []
    for number, piece in enumerate(pieces, 1):
        n = f"_{tag}{number if len(pieces) > 1 else ''}"
        band = next(i for i, each in enumerate(fill.bands, 1) if each.bottom < piece.top - 1e-9)
        sheet.let(f"phi{n}", f"phi_{band}", "deg", "Friction angle behind this part of the back")
        sheet.given(f"epsilon{n}", piece.stretch.batter, "deg", "Back's angle from vertical, + when fill rests on it")
        given = "delta_w" if piece.stretch.obliquity is None else "delta_v"
        if piece.stretch.obliquity == SLIPPING:
            sheet.let(f"delta{n}", f"phi{n}", "deg", "Obliquity of the thrust on the second failure plane")
        elif piece.stretch.obliquity is not None and piece.stretch.obliquity <= 0:
            sheet.given(f"delta{n}", piece.delta, "deg", "Obliquity of the thrust")
        else:
            cap = "r_delta * " * ("r_delta" in sheet)
            formula = f"min({given}, {cap}phi{n})" if math.isfinite(fill.friction_cap) else given
            sheet.let(f"delta{n}", formula, "deg", "Obliquity of the thrust")
        if piece.lower is None:
            _steep(sheet, piece, n)
        elif len(pieces) > 1 or not _by_formula(sheet, fill, piece, n, band, shaken):
            _by_wedges(sheet, fill, piece, n, shaken)
        if f"z{n}" not in sheet:
            sheet.given(f"z{n}", piece.y, "m", "Height of the thrust over the heel, from its pressure diagram")
        suffixes.append(n)
    return suffixes


def _by_formula(sheet: Sheet, fill: Backfill, piece: Piece, n: str, number: int, shaken: bool) -> bool:
    """Whether the formula gives this thrust at this height, as it does for one soil under a plane surface."""
    band, (x0, y0), (x1, y1) = fill.bands[number - 1], fill.surface[0], (*fill.surface, (math.inf, 0.0))[1]
    beta, batter, height = math.degrees(math.atan2(y1 - y0, x1 - x0)), piece.stretch.batter, piece.top
    try:
        coefficient = (1 - fill.kv) * mononobe_okabe(piece.phi, piece.delta, band.kh, fill.kv, batter, beta)
    except NoSolutionError:
        return False
    soil = band.weight * height**2 / 2
    load = fill.surcharge * height / (1 + math.tan(math.radians(batter)) * math.tan(math.radians(beta)))
    height *= (soil / 3 + load / 2) / (soil + load)
    if not (coefficient and math.isclose(coefficient * (soil + load), piece.thrust, rel_tol=1e-6)):
        return False
    if not math.isclose(height, piece.y, rel_tol=1e-6):
        return False
    sheet.given(f"beta{n}", beta, "deg", "Slope of the ground")
    lighter = " * (1 - k_v)" * (shaken and "k_v" in sheet)
    formula = f"{_NO_ROOT} / (1 + {_ROOT})**2".replace("{turn}", "cos(delta{n} + epsilon{n} + theta{n})").format(n=n)
    if shaken:
        sheet.let(f"theta{n}", f"atan(k_{number}{lighter.replace('*', '/')})", "deg", "Seismic angle")
    else:
        for part in (f" - theta{n}", f" + theta{n}", f"cos(theta{n}) * "):
            formula = formula.replace(part, "")
    sheet.let(f"K{n}", formula, "", "Mononobe-Okabe's coefficient" if shaken else "Coulomb's coefficient")
    sheet.let(f"G{n}", f"gamma_{number} * h**2 / 2", "kN/m", "Vertical stress of the soil, summed over the back")
    total, lever = f"G{n}", "h / 3"
    if fill.surcharge:
        sheet.let(f"S{n}", f"q_d * h / (1 + tan(epsilon{n}) * tan(beta{n}))", "kN/m", "The same of the surcharge")
        total, lever = f"(G{n} + S{n})", f"h * (G{n} / 3 + S{n} / 2) / (G{n} + S{n})"
    sheet.let(f"P{n}", f"K{n}{lighter} * {total}", "kN/m", _meaning(shaken))
    sheet.let(f"z{n}", lever, "m", "Height of the thrust over the heel, from its pressure diagram")
    return True


def _by_wedges(sheet: Sheet, fill: Backfill, piece: Piece, n: str, shaken: bool) -> None:
    assert piece.lower
    if any(piece.above):
        sheet.given(f"T{n}", piece.above[0], "kN/m", "Outward thrust on the back above this stretch")
        sheet.given(f"U{n}", piece.above[1], "kN/m", "Downward thrust on the back above this stretch")
    formula = _wedge(sheet, fill, piece.lower, n, f"{n}f", shaken)
    if piece.upper:
        sheet.let(f"E{n}f", f"max(0, {formula})", "kN/m", "Thrust down to the foot of this layer")
        formula = _wedge(sheet, fill, piece.upper, n, f"{n}t", shaken)
        sheet.let(f"E{n}t", f"max(0, {formula})", "kN/m", "Thrust down to its top, with the same friction")
        formula = f"E{n}f - E{n}t"
    sheet.let(f"P{n}", formula if piece.thrust else f"max(0, {formula})", "kN/m", _meaning(shaken))


def _wedge(sheet: Sheet, fill: Backfill, trial: CriticalWedge, n: str, w: str, shaken: bool) -> str:
    """Writes a wedge's measures and forces, and gives the formula of its thrust."""
    sheet.given(f"alpha{w}", trial.angle, "deg", "Slope of the critical plane, found by trial")
    parts = []
    for number, area in enumerate(trial.areas, 1):
        if area > 1e-9:
            sheet.given(f"A{w}{number}", area, "m2", Label("Area of the wedge in band {number}", number=number))
            parts.append((f"k_{number}", f"gamma_{number} * A{w}{number}"))
    if fill.surcharge:
        sheet.given(f"b{w}", trial.loaded[0], "m", "Width of surcharge on the wedge")
        parts.append(("k_f", f"q_d * b{w}"))
    for number, (strip, width) in enumerate(zip(fill.strips, trial.loaded[1:], strict=True), 1):
        if strip.pressure and width > 1e-9:
            sheet.given(f"b{w}L{number}", width, "m", Label("Width of strip {number} on the wedge", number=number))
            parts.append(("k_f", f"q_d{number} * b{w}L{number}"))
    weight = " + ".join(part for _, part in parts) or "0"
    weight = f"(1 - k_v) * ({weight})" if shaken and "k_v" in sheet else weight
    sheet.let(f"W{w}", weight, "kN/m", "Weight of the wedge")
    down, outward = (f"(W{w} - U{n})", f"-T{n}") if f"T{n}" in sheet else (f"W{w}", "")
    if shaken:
        inertia = " + ".join(f"{k} * {part}" for k, part in parts) or "0"
        sheet.let(f"Q{w}", inertia, "kN/m", "Inertia of the wedge")
        outward = f"(Q{w} - T{n})" if outward else f"Q{w}"
    push = f"{down} * sin(alpha{w} - phi{n})"
    if outward:
        push = f"({push} + {outward} * cos(alpha{w} - phi{n}))".replace("+ -", "- ")
    return f"{push} / cos(alpha{w} - phi{n} - epsilon{n} - delta{n})"


def _steep(sheet: Sheet, piece: Piece, n: str) -> None:
    sheet.given(f"theta{n}", piece.theta, "deg", "Seismic angle")
    formula = _NO_ROOT.replace("{turn}", "cos(delta{n} + epsilon{n} + theta{n})").format(n=n)
    sheet.let(f"K{n}", formula, "", "Mononobe-Okabe's coefficient with no root term, for a steep slope")
    sheet.given(f"G{n}", piece.load, "kN/m", "Vertical stress, summed over this part of the back")
    sheet.let(f"P{n}", f"K{n}{' * (1 - k_v)' * ('k_v' in sheet)} * G{n}", "kN/m", _meaning(True))


def _meaning(shaken: bool) -> str:
    return "Seismic earth thrust" if shaken else "Static earth thrust"
