"""A fault that validation found, in our own words."""

import difflib
import typing
from typing import Any

from pydantic import BaseModel

from wallquake.models.files.typos import number_hint
from wallquake.models.messages import Message, message_of, ours
from wallquake.models.parts.materials import MATERIAL_KEYS
from wallquake.models.value import Point


def explained(root: type[BaseModel], fault: Any) -> Message:
    """`fault` is one of a ValidationError's, from validating a `root`. Its place is not said."""
    kind, context, given = fault["type"], fault.get("ctx", {}), repr(fault["input"])[:60]
    keys = [part for part in fault["loc"] if isinstance(part, str)]
    field = _holder(root, keys).model_fields.get(keys[-1]) if keys else None
    annotation = field and field.annotation
    pairs = field and tuple[Point, ...] in (annotation, *typing.get_args(annotation))
    within = bool(keys) and fault["loc"][-1] != keys[-1]
    if field and pairs and (kind == "tuple_type" or (within and kind in ("missing", "too_long"))):
        return Message("value.not_pairs", given=given, what=ours(field.description or "(x, y)"))
    limit = next((f"{bound:g}" for key, bound in context.items() if key in ("le", "ge", "lt", "gt")), "")
    match kind:
        case "value_error":
            return message_of(context["error"])
        case "extra_forbidden":
            return Message("toml.unknown_key", suggestion=_suggestion(root, keys))
        case "missing":
            return Message("toml.missing")
        case "float_parsing" | "int_parsing" if hint := number_hint(str(fault["input"])):
            return Message("toml.not_a_number", given=given, hint=hint)
        case "float_parsing" | "float_type" | "finite_number":
            return Message("value.not_a_number", given=given)
        case "int_parsing" | "int_type" | "int_from_float":
            return Message("value.not_whole", given=given)
        case "less_than_equal":
            return Message("value.at_most", given=given, limit=limit)
        case "greater_than_equal":
            return Message("value.at_least", given=given, limit=limit)
        case "less_than":
            return Message("value.below", given=given, limit=limit)
        case "greater_than":
            return Message("value.above", given=given, limit=limit)
        case "too_long":
            return Message("value.too_many", count=len(fault["input"]), most=context["max_length"])
        case "too_short":
            return Message("value.too_few", count=context["actual_length"], least=context["min_length"])
        case "string_too_long":
            return Message("value.too_long", most=context["max_length"])
        case "literal_error":
            return Message("value.choices", given=given, choices=context["expected"])
        case "model_type" | "dict_type":
            return Message("value.not_a_table", given=given)
        case "tuple_type":
            return Message("value.not_a_list", given=given)
        case "string_type":
            return Message("value.not_text", given=given)
        case "bool_type" | "bool_parsing":
            return Message("value.not_a_flag", given=given)
    cause = fault["msg"].replace("Input", "it")
    return Message("value.other", given=given, cause=cause[0].lower() + cause[1:])


def _holder(root: type[BaseModel], keys: list[str]) -> type[BaseModel]:
    """The table in which the last key stands."""
    table = root
    for key in keys[:-1]:
        table = next(iter(_tables(table.model_fields[key].annotation)), table) if key in table.model_fields else table
    return table


def _tables(annotation: Any) -> list[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [table for part in typing.get_args(annotation) for table in _tables(part)]


def _suggestion(root: type[BaseModel], keys: list[str]) -> Message:
    table = _holder(root, keys)
    known = [*table.model_fields, *getattr(table, "other_forms", ())] + ["preset"] * (
        table.__name__ in ("Foundation", "Criteria")
    )
    known += [*MATERIAL_KEYS] * (table.__name__ == "Foundation")
    for name, field in root.model_fields.items():
        if any(keys[-1] in other.model_fields for other in _tables(field.annotation)):
            return Message("typo.belongs", name=name)
    if close := difflib.get_close_matches(keys[-1], known, n=1):
        return Message("typo.meant", key=close[0])
    return Message("typo.choose", choices=[*known])
