"""The report's tables, as plain text: the template does all escaping."""

from collections.abc import Iterator, Mapping, Sequence
from statistics import median
from typing import Any, NamedTuple

from wallquake.models.parts.criteria import Criteria
from wallquake.models.results.pseudo_static import PseudoStatic
from wallquake.postprocess.assessment.height_limits import Cell, Run, Site, grouped, limits_by_record, verdict
from wallquake.postprocess.assessment.judging import TITLES, check_title
from wallquake.postprocess.report.study.comparison import COMPARED, is_papers
from wallquake.postprocess.report.study.paper import paper_cases
from wallquake.postprocess.wording import margin, number


class Entry(NamedTuple):
    text: str
    small: str = ""
    tone: str = ""  # a CSS class


class Sheet(NamedTuple):
    titles: Sequence[str]
    rows: Sequence[Sequence[Entry]]


def sheet(titles: Sequence[str], rows: Sequence[Sequence[Entry | str]]) -> Sheet:
    return Sheet(titles, [[cell if isinstance(cell, Entry) else Entry(cell) for cell in row] for row in rows])


def limits(cells: Sequence[Cell], printed: dict[tuple[float, str], str]) -> Sheet:
    rows: dict[float, list[Entry | str]] = {}
    for cell in cells:
        theirs, deciding = printed.get((cell.pga, cell.foundation)), cell.deciding
        why = f"{check_title(cell.governing)} at {deciding.height:g} m"
        why += f", {margin(deciding.margin)}" if cell.governing in TITLES else ""
        tone = "" if theirs is None else "same" if theirs == cell.limit else "differs"
        text = f"{cell.limit} m" + (f" (paper\N{NO-BREAK SPACE}{theirs})" if theirs else "")
        rows.setdefault(cell.pga, [f"{cell.pga:g} g"]).append(Entry(text, why, tone))
    return sheet(["PGA", *dict.fromkeys(cell.foundation for cell in cells)], list(rows.values()))


def presets(limits: Mapping[str, Sequence[Cell]]) -> Sheet:
    rows = [
        [f"{same[0].pga:g} g", same[0].foundation, *(Entry(f"{c.limit} m ({check_title(c.governing)})") for c in same)]
        for same in zip(*limits.values(), strict=True)
    ]
    return sheet(["PGA", "Foundation", *limits], rows)


def spread(runs: Sequence[Run], criteria: Criteria) -> Sheet:
    """The range of the limit over the records, and the share of them under which each height passes."""
    rows = []
    for (pga, foundation), cells in sorted(limits_by_record(runs, criteria).items(), key=lambda item: item[0][0]):
        ordered = sorted(cells, key=lambda cell: cell.height or 0)
        shares = [f"{sum(c.verdicts[i].passed for c in cells)} of {len(cells)}" for i in range(len(cells[0].verdicts))]
        span = f"{ordered[0].limit} to {ordered[-1].limit}"
        rows.append([f"{pga:g} g", foundation, ordered[(len(cells) - 1) // 2].limit, span, *shares])
    heights = [f"{each.height:g} m passes" for each in cells[0].verdicts]
    return sheet(["PGA", "Foundation", "Median limit, m", "Range, m", *heights], rows)


def site_cells(site: Site) -> list[Entry | str]:
    return [f"{site[0]:g}", site[1], f"{site[2]:g}"]


def _measure(runs: Sequence[Run], key: str, note: str = "", scale: float = 1, digits: str = "") -> Entry:
    """The median, with the range where there are several cases."""
    values = [scale * getattr(run.outcome.measures, key) for run in runs if run.outcome.measures]
    if not values:
        return Entry("-", note)
    low, middle, high = (format(v, digits) if digits else number(v) for v in (min(values), median(values), max(values)))
    return Entry(middle, "\n".join(filter(None, [f"{low} to {high}" * (len(values) > 1), note])))


def stability(runs: Sequence[Run], pseudo: dict[Site, dict[str, PseudoStatic]]) -> Sheet:
    rows = []
    for site, same in grouped(runs, lambda run: run.site).items():
        notes = {key: f"({value:g})" for key, value in paper_cases()[site].items()} if is_papers(same[0]) else {}
        row = site_cells(site) + [_measure(same, k, notes.get(k, ""), digits=".2f" * ("ratio" in k)) for k in COMPARED]
        for key in ("kc", "ko"):
            row.append(Entry(number(getattr(pseudo[site]["railway"], key)), notes.get(f"pseudo_static_{key}", "")))
        rows.append(row + [number(getattr(pseudo[site]["full"], key)) for key in ("kc", "ko")])
    return sheet(
        ["H, m", "Foundation", "PGA, g", *COMPARED.values(), "Kc railway", "Ko railway", "Kc full", "Ko full"], rows
    )


def response(runs: Sequence[Run], criteria: Criteria, combine: str) -> Sheet:
    columns = {
        "Peak tilt, 1/1000": ("max_tilt", 1000, ".2f"),
        "Residual tilt, 1/1000": ("residual_tilt", 1000, "z.2f"),
        "Residual slide, mm": ("residual_slide_m", 1000, "z.1f"),
        "Outward move, mm": ("displacement_m", 1000, "z.1f"),
        "Wall settles, mm": ("settlement_m", 1000, "z.1f"),
        "Fill settles, mm": ("fill_settlement_m", 1000, "z.1f"),
        "Normal thrust at rest, kN/m": ("static_thrust_kn_m", 1, ".0f"),
        "Normal thrust, kN/m": ("thrust_kn_m", 1, ".0f"),
        "Its height over H": ("thrust_height_ratio", 1, ".2f"),
        "Base force, kN/m": ("base_normal_kn_m", 1, ".0f"),
    }
    rows = []
    for site, same in grouped(runs, lambda run: run.site).items():
        judged = verdict(same, criteria, combine)
        outcome = Entry(
            "pass" if judged.passed else "FAIL", check_title(judged.governing), "" if judged.passed else "fail"
        )
        rows.append([*site_cells(site), *(_measure(same, key, "", *form) for key, *form in columns.values()), outcome])  # type: ignore[arg-type]
    return sheet(["H, m", "Foundation", "PGA, g", *columns, "Verdict"], rows)


def inputs(runs: Sequence[Run]) -> Iterator[tuple[str, Sheet]]:
    case = runs[0].case
    cases = [same[0].case for same in grouped(runs, lambda run: run.site[0]).values()]
    walls = [each.wall for each in cases]
    rows = [
        [
            f"{w.height:g}",
            f"{w.weight:.1f}",
            f"{w.section.toe_depth:.2f}",
            f"{w.friction:g}",
            _points(w.section.vertices),
        ]
        for w in walls
    ]
    yield "Walls", sheet(["H, m", "Weight, kN/m", "Toe depth, m", "Friction on fill", "Corners from the toe, m"], rows)
    if case.water.is_present:
        rows = [[f"{each.wall.height:g}", _pairs(each.water)] for each in cases]
        yield "Water, in m above the heel", sheet(["H, m", "Values"], rows)

    foundations = [same[0].case.foundation for same in grouped(runs, lambda run: run.site[1]).values()]
    rows = [
        [f.name, f"{f.base_friction:g}", f"{f.allowable_pressure:g}", f"{f.allowable_eccentricity:.3g}"]
        for f in foundations
    ]
    yield "Foundations", sheet(["Name", "Base friction", "Allowable pressure, kPa", "Allowable e/B"], rows)
    materials = [("wall", case.wall.material), ("fill", case.fill)]
    if case.fill.layers:
        materials += [
            (f"fill of the {case.wall.height:g} m wall, layer {i}", x) for i, x in enumerate(case.fill.strata, 1)
        ]
    materials += [(f"{f.name}, layer {i}", layer) for f in foundations for i, layer in enumerate(f.layers, 1)]
    yield (
        "Materials (kg/m3, MPa, m/s, kPa, degrees, m)",
        sheet(["Of", "Values"], [[name, _pairs(m)] for name, m in materials]),
    )

    records = [same[0] for same in grouped(runs, lambda run: run.record).values()]
    cuts = [f" Cut to {r.case.motion.duration:g} s." if r.case.motion.duration else "" for r in records]
    rows = [
        [r.record, f"{' '.join(r.ground.steps)} Scaled to each PGA.{cut}"] for r, cut in zip(records, cuts, strict=True)
    ]
    yield "Motions", sheet(["Name", "Processing"], rows)
    yield (
        "Settings",
        sheet(["Of", "Values"], [["analysis", _pairs(case.analysis)], ["criteria", _pairs(case.criteria)]]),
    )


def _points(points: Sequence[tuple[float, float]]) -> str:
    return " ".join(f"({x:.2f}, {y:.2f})" for x, y in points)


def _pairs(values: Any) -> str:
    shown = [(key, value) for key, value in values if value is not None and value != () and key != "layers"]
    return ", ".join(f"{key} {value:g}" if isinstance(value, float) else f"{key} {value}" for key, value in shown)
