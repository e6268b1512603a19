"""The load cases and the checks of a report, each worked out."""

from collections.abc import Sequence
from functools import cached_property

from wallquake.models.messages import Label
from wallquake.models.results.design_check import CheckResult, CodeCheck
from wallquake.models.results.working import LoadCase, Step
from wallquake.postprocess.report.calculation import liquefaction, slices
from wallquake.postprocess.report.calculation.document import Content, Document, own
from wallquake.postprocess.report.calculation.steps import DIGITS, symbol, unit_text, write_steps
from wallquake.postprocess.report.calculation.tidying import Tidier, symbols_in
from wallquake.postprocess.report.calculation.verdicts import compared, outcome
from wallquake.postprocess.report.notation import figure, force_symbol

_SUMS = ("H", "M_o", "V", "M_r")


class Loads:
    """A load case as it is printed: the steps to its forces, their table, and the steps from its sums."""

    def __init__(self, load_case: LoadCase, key: str) -> None:
        self.load_case, self.key, self.tidier = load_case, key, Tidier()
        tabled = {*_SUMS, *(f"{part}_{force.symbol}" for force in load_case.forces for part in "HVxy")}
        steps = [step._replace(formula="") if step.symbol in _SUMS else step for step in load_case.steps]
        steps = [*self.tidier.tidied(steps, _SUMS)]
        sums = next((n for n, step in enumerate(steps) if step.symbol in _SUMS), len(steps))
        self._before = [step for step in steps[:sums] if step.formula or step.symbol not in tabled]
        self._after = [step for step in steps[sums:] if step.symbol not in _SUMS]

    @cached_property
    def title(self) -> Content:
        level = self.load_case.level
        return self.load_case.name, () if level is None else (" · ", Label("above y = {level:.3f} m", level=level))

    def write(self, page: Document) -> None:
        page.heading(("Load case:", " ", self.title), 2, self.key)
        if self.load_case.level is not None:
            page.text(
                "The part above this level is taken as a wall of its own, with its toe at the front of the cut.",
                kind="note lead",
            )
        write_steps(page, self._before, self.tidier.values)
        self._table(page)
        write_steps(page, self._after, self.tidier.values)

    def _table(self, page: Document) -> None:
        units = {"H": "kN/m", "y": "m", "M_o": "kN m/m", "V": "kN/m", "x": "m", "M_r": "kN m/m"}
        rows: list[Sequence[Content]] = []
        for force in (force for force in self.load_case.forces if force.outward or force.downward):
            parts = ((force.outward, force.y), (force.downward, force.x))
            cells = [figure(value, DIGITS) * bool(size) for size, arm in parts for value in (size, arm, size * arm)]
            rows.append((symbol(force_symbol(force.symbol)), force.meaning, *cells))
        rows.append(("Σ", "", *(figure(self.tidier.values[name], DIGITS) if name in _SUMS else "" for name in units)))
        header = [(symbol(name), own(f",{unit_text(unit)}")) for name, unit in units.items()]
        page.table(("", "H is outward and V downward", *header), rows, "nlrrrrrr", "forces sums small whole")


class Workings:
    """Each load case is written once, and the checks refer to it."""

    def __init__(self, page: Document, result: CheckResult) -> None:
        self._page, self._result = page, result
        self._loads: dict[LoadCase, Loads] = {}
        self._written: set[LoadCase] = set()

    def load_case(self, load_case: LoadCase | None) -> None:
        if load_case and load_case.steps and load_case not in self._written:
            self._written.add(load_case)
            self._of(load_case).write(self._page)

    def going_on(self, steps: Sequence[Step], load_case: LoadCase) -> None:
        """Steps from a load case, of which the last three are results."""
        page, loads = self._page, self._of(load_case)
        page.text("Load case:", (load_case.name, " (", page.reference(loads.key), ")", "."), kind="note lead")
        write_steps(
            page, [*loads.tidier.going_on().tidied(steps, [step.symbol for step in steps[-3:]])], loads.tidier.values
        )

    def _working(self, check: CodeCheck) -> str:
        """Gives the symbol of its value. A limit with no formula is left to the line of the result."""
        tidier = self._of(check.load_case).tidier.going_on() if check.load_case else Tidier()
        earlier, value = dict(tidier.values), check.steps[-2].symbol
        shown = [*tidier.tidied(check.steps, [value])]
        used = {*symbols_in(shown), tidier.name_of(value)}
        write_steps(self._page, [step for step in shown if step.formula or step.symbol in used], earlier)
        return tidier.name_of(value)

    def check(self, check: CodeCheck, drawn: bool = False) -> None:
        page, result, load_case, name = self._page, self._result, check.load_case, ""
        with page.together("whole" * (len(check.steps) < 14)):
            page.heading((result.titles[check.name], " · ", check.situation.capitalize()), 2, check.label)
            if load_case:
                where = (" (", page.reference(self._of(load_case).key), ")") if load_case.steps else ()
                sliced = ("Its slices:", (page.reference(f"slices {check.label}"), ".")) if check.slip else ()
                level = (
                    Label("It is worst at y = {level:.3f} m.", level=check.level_m) if check.level_m is not None else ""
                )
                page.text("Load case:", (load_case.name, where, "."), level, *sliced, kind="note lead")
            if check.name == "liquefaction" and result.liquefaction:
                liquefaction.write_profiles(page, result.liquefaction)
            if check.slip and drawn:
                slices.draw_slips(page, result.case, check.slip)
            if check.steps:
                name = "F" if check.slip else self._working(check)
            (value, limit), unit = compared(check, check.at_least), unit_text(check.unit)
            found = (symbol(name), " = ", value, unit) if name else (value,)
            judged = (
                "Result:",
                (*found, ";"),
                Label("required:"),
                (limit, unit, ";"),
                (outcome(page, check.passed), "."),
            )
            page.text(*judged, check.note, "Source:", check.source, (" (", check.mark, ")"), kind="outcome")

    def slices(self, check: CodeCheck, drawn: bool) -> None:
        assert check.slip and check.load_case
        self._page.heading(
            (self._result.titles[check.name], " · ", check.situation.capitalize()), 2, f"slices {check.label}"
        )
        if drawn:
            slices.draw_slips(self._page, self._result.case, check.slip)
        slices.write_slices(self._page, check.slip, check.load_case)

    def _of(self, load_case: LoadCase) -> Loads:
        if load_case not in self._loads:
            self._loads[load_case] = Loads(load_case, f"loads {len(self._loads)}")
        return self._loads[load_case]
