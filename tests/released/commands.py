"""The commands with their options and arguments, and the changes that would break a script."""

import math

import click

from examadmin.cli.main import application

WIDER_TYPES = {"integer": ("number", "text"), "number": ("text",), "time": ("text",)}


def describe():
    return dict(sorted(_commands(application, "examadmin")))


def runnable(described):
    """Without the groups, which only hold other commands."""
    return [name for name in described if not any(other.startswith(f"{name} ") for other in described)]


def _commands(command, name, parent=None):
    context = click.Context(command, parent, **command.context_settings)
    # click keeps the help option of a command's first context, which another test may have made bare.
    parameters = [*command.params, click.Option(command.get_help_option_names(context), is_flag=True)]
    options = [each for each in parameters if isinstance(each, click.Option)]
    facts = {"options": dict(sorted(pair for option in options for pair in _option(option)))}
    if arguments := [_argument(each) for each in parameters if isinstance(each, click.Argument)]:
        facts = {"arguments": arguments, **facts}
    yield name, facts
    for word in command.list_commands(context) if isinstance(command, click.Group) else ():
        yield from _commands(command.get_command(context, word), f"{name} {word}", context)


def _option(option):
    spellings = " ".join(sorted(option.opts))
    if option.is_flag or option.count:
        default = {"default": True} if option.to_info_dict()["default"] is True else {}
        yield spellings, {"takes": "nothing", **_required(option), **default}
        if option.secondary_opts:
            yield " ".join(sorted(option.secondary_opts)), {"takes": "nothing", "negates": True}
    else:
        yield spellings, _valued(option, repeats=option.multiple)


def _argument(argument):
    return {"name": argument.name, **_valued(argument, repeats=argument.nargs == -1)}


def _valued(parameter, *, repeats):
    kind = parameter.type
    # `to_info_dict` hides the marker by which some releases of click mean "no default".
    default = parameter.to_info_dict()["default"]
    facts = {
        "takes": _type(kind) + (f" x{parameter.nargs}" if parameter.nargs > 1 else ""),
        **_required(parameter),
        "repeats": repeats or None,
        "choices": sorted(map(str, kind.choices)) if isinstance(kind, click.Choice) else None,
        "min": getattr(kind, "min", None),
        "max": getattr(kind, "max", None),
        "default": None if default in ("", ()) else default,
    }
    return {key: value for key, value in facts.items() if value is not None}


def _required(parameter):
    return {"required": True} if parameter.required else {}


def _type(kind):
    names = {
        click.types.IntParamType: "integer",
        click.types.FloatParamType: "number",
        click.DateTime: "time",
    }
    return next((name for base, name in names.items() if isinstance(kind, base)), "text")


def breaks(released, current):
    for name, was in released.items():
        if name not in current:
            yield f"{name}: the command is gone"
            continue
        now = current[name]
        faults = [
            *_option_breaks(_by_spelling(was["options"]), _by_spelling(now["options"])),
            *_argument_breaks(was.get("arguments", []), now.get("arguments", [])),
        ]
        yield from (f"{name}: {fault}" for fault in faults)


def _by_spelling(options):
    return {
        spelling: {**facts, "spellings": set(spellings.split())}
        for spellings, facts in options.items()
        for spelling in spellings.split()
    }


def _option_breaks(released, current):
    for spelling, was in released.items():
        if (now := current.get(spelling)) is None:
            yield f"option {spelling} is gone"
            continue
        if parted := (was["spellings"] & current.keys()) - now["spellings"]:
            yield f"option {spelling} is no longer the same as {', '.join(sorted(parted))}"
        yield from (f"option {spelling} {fault}" for fault in _value_breaks(was, now))
    for spelling, now in current.items():
        if now.get("required") and not now["spellings"] & released.keys():
            yield f"new option {spelling} is required"


def _argument_breaks(released, current):
    """Nobody types an argument's name, so it only serves to tell that two have changed places."""
    places = {argument["name"]: place for place, argument in enumerate(current)}
    for place, was in enumerate(released):
        title = f"argument {place + 1} ({was['name']})"
        if places.get(was["name"], place) != place:
            yield f"{title} has moved to place {places[was['name']] + 1}"
        elif place >= len(current):
            yield f"{title} is gone"
        else:
            yield from (f"{title} {fault}" for fault in _value_breaks(was, current[place]))
    for now in current[len(released) :]:
        if now.get("required"):
            yield f"new argument {now['name']} is required"
        elif any(was.get("repeats") for was in released):
            yield f"new argument {now['name']} takes the last word from a repeated one"


def _value_breaks(was, now):
    if now["takes"] not in (was["takes"], *WIDER_TYPES.get(was["takes"], ())):
        yield f"took {was['takes']}, and now takes {now['takes']}"
        return
    if now.get("required") and not was.get("required"):
        yield "has become required"
    if was.get("repeats") and not now.get("repeats"):
        yield "no longer repeats"
    if was.get("negates") != now.get("negates"):
        yield "now means the opposite"
    if "choices" in now and "choices" not in was:
        yield f"now takes only {', '.join(now['choices'])}"
    elif "choices" in now:
        yield from (f"has lost the choice {each}" for each in was["choices"] if each not in now["choices"])
    if now.get("min", -math.inf) > was.get("min", -math.inf):
        yield f"now refuses less than {now['min']}"
    if now.get("max", math.inf) < was.get("max", math.inf):
        yield f"now refuses more than {now['max']}"
    # A value with no default may gain one, which the command used to supply itself.
    if ("default" in was or was["takes"] == "nothing") and was.get("default") != now.get("default"):
        yield f"had the default {was.get('default')!r}, and now has {now.get('default')!r}"
