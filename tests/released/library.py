"""The names in `reference_solver.__all__`, and the changes that would break a program that uses them."""

import ast
import dataclasses
import inspect
from enum import Enum
from functools import cached_property

import reference_solver

READ_ALIKE = {"field", "property"}
CALLED_ON_THE_CLASS = {"class method", "static method"}


def describe():
    found = {}
    for name in reference_solver.__all__:
        value = getattr(reference_solver, name)
        if inspect.isclass(value):
            found[name] = _class(value)
            found |= {f"{name}.{member}": facts for member, facts in _members(value)}
        else:
            found[name] = (
                {"is": "function", "takes": _signature(value)} if callable(value) else {"is": "value"}
            )
    return dict(sorted(found.items()))


def _own_classes(cls):
    """What the standard library's classes give differs between versions of Python."""
    return [base for base in cls.__mro__ if base.__module__.partition(".")[0] == "reference_solver"]


def _class(cls):
    facts = {"is": "class"}
    if bases := [base.__name__ for base in cls.__mro__[1:-1] if base.__module__ == "builtins"]:
        facts["extends"] = bases
    if issubclass(cls, tuple):
        facts["order"] = list(cls._fields)
    constructed = any({"__init__", "__new__"} & vars(base).keys() for base in _own_classes(cls))
    if constructed and not issubclass(cls, Enum):
        facts["takes"] = _signature(cls)
    return facts


def _members(cls):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    names = {name for base in _own_classes(cls) for name in vars(base)}
    members = cls.__members__ if issubclass(cls, Enum) else {}
    for name in {*names, *fields, *members}:
        if name.startswith("_"):
            continue
        value = None if name in fields or name in members else inspect.getattr_static(cls, name)
        if name in members:
            yield name, {"is": "member", "value": members[name].value}
        elif isinstance(value, property | cached_property):
            yield name, {"is": "property"}
        elif isinstance(value, classmethod | staticmethod):
            kind = "class method" if isinstance(value, classmethod) else "static method"
            yield name, {"is": kind, "takes": _signature(getattr(cls, name))}
        elif inspect.isroutine(value) and callable(value):
            yield name, {"is": "method", "takes": _signature(value, skip=1)}
        else:
            yield name, {"is": "field"}


class _Source(str):
    def __repr__(self):
        return str(self)


def _signature(function, skip=0):
    fields = dataclasses.fields(function) if dataclasses.is_dataclass(function) else ()
    made = {field.name: field.default_factory() for field in fields if callable(field.default_factory)}
    parameters = []
    for each in list(inspect.signature(function).parameters.values())[skip:]:
        default = each.default
        if default is not each.empty:
            default = _Source(_source(made.get(each.name, default)))
        parameters.append(each.replace(annotation=each.empty, default=default))
    return str(inspect.Signature(parameters))


def _source(value):
    """A record with nothing set is written `Policy()`, which stays true when it gains a field."""
    if isinstance(value, Enum):
        return f"{type(value).__name__}.{value.name}"
    if dataclasses.is_dataclass(value) or hasattr(value, "_fields"):
        parameters = inspect.signature(type(value)).parameters.values()
        if all(each.default is not each.empty for each in parameters) and value == type(value)():
            return f"{type(value).__name__}()"
    return "..." if repr(value).startswith("<") else repr(value)


def breaks(released, current):
    for name, was in released.items():
        if name in current:
            yield from (f"{name}: {fault}" for fault in _name_breaks(was, current[name]))
        else:
            yield f"{name}: the {was['is']} is gone"


def _name_breaks(was, now):
    kinds = {was["is"], now["is"]}
    if len(kinds) > 1 and kinds not in (READ_ALIKE, CALLED_ON_THE_CLASS):
        yield f"was a {was['is']}, and is now a {now['is']}"
        return
    if was.get("value") != now.get("value"):
        yield f"had the value {was['value']!r}, and now has {now['value']!r}"
    for base in was.get("extends", ()):
        if base not in now.get("extends", ()):
            yield f"no longer extends {base}"
    if (order := was.get("order", [])) != now.get("order", [])[: len(order)]:
        yield f"its fields no longer begin with {', '.join(order)}"
    if "takes" in was:
        yield from _parameter_breaks(_parameters(was["takes"]), _parameters(now.get("takes", "()")))


@dataclasses.dataclass
class _Parameter:
    place: int | None = None
    by_name: bool = False
    default: str | None = None


def _parameters(signature):
    parsed = ast.parse(f"def f{signature}: pass").body[0].args
    placed = [*parsed.posonlyargs, *parsed.args]
    defaults = [None] * (len(placed) - len(parsed.defaults)) + parsed.defaults + parsed.kw_defaults
    found = {
        each.arg: _Parameter(
            place=placed.index(each) if each in placed else None,
            by_name=each not in parsed.posonlyargs,
            default=default and ast.unparse(default),
        )
        for each, default in zip([*placed, *parsed.kwonlyargs], defaults, strict=True)
    }
    starred = {"*args": parsed.vararg, "**kwargs": parsed.kwarg}
    return found | {name: _Parameter(default="") for name, present in starred.items() if present}


def _parameter_breaks(released, current):
    for name, was in released.items():
        if (now := current.get(name)) is None:
            yield f"parameter {name} is gone"
            continue
        if was.place is not None and now.place != was.place:
            yield f"parameter {name} is no longer in place {was.place + 1}"
        if was.by_name and not now.by_name:
            yield f"parameter {name} can no longer be passed by name"
        if was.default is not None and now.default != was.default:
            yield f"parameter {name} had the default {was.default}, and now has {now.default or 'none'}"
    for name, now in current.items():
        if name not in released and now.default is None:
            yield f"new parameter {name} has no default"
