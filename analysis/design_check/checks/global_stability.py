"""A slip that carries the wall away with its ground."""

from wallquake.analysis.closed_form.slope import global_stability
from wallquake.analysis.design_check.definition import Check, Finding, Rule, Trial
from wallquake.analysis.design_check.rigid_body.forces import coefficients
from wallquake.models.results.working import Step


def _work(trial: Trial, limit: float) -> Finding:
    kh, kv = coefficients(trial.case, trial.action)
    factors = {f"on_{key}": getattr(trial.factors, key) for key in ("friction", "cohesion", "undrained", "surcharge")}
    found = global_stability(trial.case, kh=kh, kv=kv, **factors)
    if found.factor is None:
        return Finding((), found.note)
    steps = Step("F", found.factor, "", "Least factor of safety"), Step("F_lim", limit, "", "Limit")
    return Finding(steps, found.note, found, found.warnings)


CHECK = Check(
    "global", "Global stability", Rule("global_stability", "Least factor of global stability"), _work, searches=True
)
