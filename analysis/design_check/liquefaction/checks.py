"""The two checks of liquefaction, and what it means for the others."""

from collections.abc import Iterator
from dataclasses import replace

from wallquake.analysis.design_check.checks import bearing, global_stability, ground_sliding, sliding
from wallquake.analysis.design_check.codes.code import Code, Loading
from wallquake.analysis.design_check.codes.rules import OWN_SOURCE
from wallquake.analysis.design_check.definition import Limit
from wallquake.analysis.design_check.liquefaction.aftermath import liquefied
from wallquake.analysis.design_check.liquefaction.columns import STRICTEST_GROUP, USUAL_MAGNITUDE, assess
from wallquake.analysis.design_check.situations import hand_checks
from wallquake.analysis.design_check.table import TITLES
from wallquake.models.case import Case, region_label
from wallquake.models.messages import Label, Message, ours
from wallquake.models.parts.code_choice import CodeChoice
from wallquake.models.results.design_check import CodeCheck
from wallquake.models.results.liquefaction import PLACES, Liquefaction
from wallquake.models.results.working import Step

_WANTED = {"boulanger_idriss": Label("n1_60, the corrected blow count"), "gb50011": Label("spt, the raw blow count")}
_AFTER = "After liquefaction, with no shaking"
_REPEATED = (sliding.CHECK, ground_sliding.CHECK, bearing.CHECK, global_stability.CHECK)


def liquefaction_of(case: Case, code: Code, pga: float) -> Liquefaction | None:
    return assess(case, code.liquefaction.method, _limit(case, code, "liquefaction", "factor").value, pga)


def triggering(found: Liquefaction, case: Case, code: Code) -> Iterator[CodeCheck]:
    if found.worst:
        (column, at), limit = found.worst, _limit(case, code, "liquefaction", "factor")
        where = {"place": ours(PLACES[column.place]), "layer": region_label(at.layer), "depth": at.depth}
        note = Label("{place}, it is least in {layer}, {depth:.1f} m down.", **where)
        steps = *at.steps, Step("F_Llim", limit.value, "", "Limit")
        yield CodeCheck("seismic", "liquefaction", at.factor, *limit, steps=steps, note=note, at_least=True)


def aftermath(found: Liquefaction, case: Case, code: Code) -> tuple[Liquefaction, CodeCheck]:
    """The worst of sliding, bearing and global stability, with no factors and no help from soil in front."""
    site, residuals = liquefied(case, found)
    limit = _limit(case, code, "after_liquefaction", "after")
    loading = Loading(name=_AFTER, **{check.rule.key: limit.value for check in _REPEATED})
    base = code.base.replace(passive_share=0, base_adhesion=0)
    rules = code.model_copy(update={"static": (loading,), "seismic": (), "approach": None, "base": base})
    made = hand_checks(site.model_copy(update={"code": CodeChoice()}), rules, 0.0, _REPEATED).checks
    worst = max(made, key=lambda check: check.usage)
    note = Label("The worst is this: {check}. {note}", check=ours(TITLES[worst.name]), note=ours(worst.note))
    check = replace(
        worst,
        situation="seismic",
        name="after_liquefaction",
        source=limit.source,
        mark=limit.mark,
        note=note if worst.note else Label("The worst is this: {check}.", check=ours(TITLES[worst.name])),
        others=tuple((TITLES[each.name], each.value) for each in made if each is not worst),
    )
    return replace(found, residuals=residuals), check


def without_relief(code: Code) -> Code:
    """Where pore pressure may build up, a code may take back what it allows a wall for its movement."""
    if code.liquefaction.kh is None:
        return code
    sources = [each for each in code.earthquake.sources if each[0] != "kh"] + [("kh", *code.liquefaction.source("kh"))]
    return code.model_copy(update={"earthquake": code.earthquake.replace(kh=code.liquefaction.kh, sources=sources)})


def gap(found: Liquefaction) -> str:
    """Why some soil is not checked; empty if all is."""
    if not found.method:
        return "Liquefaction is not checked, as the code file has no rule for it; copy the shipped code again."
    names, key = [*map(region_label, found.uncounted)], _WANTED[found.method]
    return Label("Liquefaction is not checked in {names}: give {key}.", names=names, key=key) if names else ""


def taken_for_granted(found: Liquefaction, case: Case) -> Iterator[str]:
    names = dict.fromkeys(at.layer for column in found.columns for at in column.depths)
    if names and case.pga_applies != "surface":
        yield "Liquefaction takes the PGA as that of the surface, which may shake harder than the ground below."
    if names and found.method == "gb50011" and not case.motion.group:
        yield Label(
            "No earthquake group was given, so liquefaction takes the strictest, {group}.", group=STRICTEST_GROUP
        )
    if names and found.method == "boulanger_idriss":
        if not case.motion.magnitude:
            yield Label("No magnitude was given, so {magnitude:g} is taken.", magnitude=USUAL_MAGNITUDE)
        if clean := [region_label(name) for name in names if case.materials[name].fines is None]:
            yield Label("No fines were given for {names}, so it counts as clean sand.", names=clean)


def count_cautions(case: Case) -> Iterator[Message]:
    soils = {name: soil for name, soil in case.materials.items() if name != "cover"}
    if alike := [region_label(name) for name, soil in soils.items() if soil.spt and soil.spt == soil.n1_60]:
        yield Message("check.counts_alike", names=alike)


def _limit(case: Case, code: Code, name: str, key: str) -> Limit:
    if own := getattr(case.code.seismic, name):
        return Limit(own, OWN_SOURCE, "user")
    return Limit(getattr(code.liquefaction, key), *code.liquefaction.source(key))
