"""What the wall's material may bear under a code."""

from wallquake.analysis.design_check.codes.rules import SectionRules
from wallquake.models.errors import NoSolutionError
from wallquake.models.messages import Label, Message
from wallquake.models.parts.wall_material import STRENGTH_KEYS, WallMaterial
from wallquake.models.results.working import Sheet

_MEANINGS = {"c": Label("Compressive strength"), "t": Label("Tensile strength"), "v": Label("Shear strength")}


def grade_taken(material: WallMaterial, rules: SectionRules) -> int | None:
    """The highest of the code's grades that the concrete reaches."""
    return max((grade for grade in rules.grades if grade <= material.grade_number), default=None)


def write_strength(sheet: Sheet, kind: str, material: WallMaterial, rules: SectionRules, factor: float) -> str:
    """`kind` is c, t or v. Gives the formula of the strength under the load case's factor."""
    key = dict(zip(_MEANINGS, STRENGTH_KEYS, strict=True))[kind]
    whose: str
    if material.is_masonry:
        value, whose = getattr(material, key), Label("the masonry")
    elif (grade := grade_taken(material, rules)) and getattr(rules, key):
        value, whose = getattr(rules, key)[rules.grades.index(grade)], f"C{grade}"
    else:
        grades = [f"C{each}" for each in rules.grades] or [Label("none")]
        raise NoSolutionError(Message("check.grade_unknown", grade=material.grade_number, grades=grades))
    sheet.given(f"f_{kind}", 1000 * value, "kPa", Label("{what} of {whose}", what=_MEANINGS[kind], whose=whose))
    if factor == 1:
        return f"f_{kind}"
    if "r_s" not in sheet:
        sheet.given("r_s", factor, "", "Factor on that strength")
    return f"r_s * f_{kind}"
