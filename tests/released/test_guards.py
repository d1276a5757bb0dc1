"""Changes made to the live program: each break is named, and no addition is one."""

import dataclasses
import sys
from collections import namedtuple
from enum import StrEnum

import click
import pytest

import reference_solver
from examadmin.cli.main import application
from examadmin.moved_modules import MOVED
from tests.released import commands, json_keys, library, modules, routes, scenario
from tests.released.pins import pinned

FIRST = "1.0.0"


def live(name):
    command = application
    for word in name.split():
        command = command.get_command(click.Context(command), word)
    return command


def parameter(command, word):
    return next(each for each in live(command).params if word in each.opts)


def command_breaks():
    return list(commands.breaks(pinned(FIRST, "commands"), commands.describe()))


@pytest.mark.parametrize(
    ("command", "word", "fault"),
    [
        ("", "--version", "examadmin: option --version is gone"),
        ("banks import", "--dry-run", "examadmin banks import: option --dry-run is gone"),
        ("drew", "number", "examadmin drew: argument 3 (number) is gone"),
    ],
)
def test_a_removed_option_or_argument_is_named(monkeypatch, command, word, fault):
    monkeypatch.setattr(live(command), "params", [p for p in live(command).params if word not in p.opts])
    assert command_breaks() == [fault]


def test_a_removed_command_is_named(monkeypatch):
    monkeypatch.delitem(live("banks").commands, "check")
    assert command_breaks() == ["examadmin banks check: the command is gone"]


@pytest.mark.parametrize(
    ("command", "word", "attribute", "value", "fault"),
    [
        ("export", "-o", "opts", ["--output"], "option -o is gone"),
        ("issue", "--unnamed", "secondary_opts", [], "option --deal is gone"),
        ("issue", "--seed", "required", True, "option --seed has become required"),
        ("issue", "--papers", "type", click.IntRange(1, 99), "option --papers now refuses more than 99"),
        ("backup", "--replace", "is_flag", False, "option --replace took nothing, and now takes text"),
        ("backup", "--replace", "default", True, "option --replace had the default None, and now has True"),
        ("retake", "--also", "multiple", False, "option --also no longer repeats"),
        ("serve", "--port", "default", 80, "option --port had the default 8000, and now has 80"),
        ("pack", "--form-lang", "type", click.Choice(["uk"]), "option --form-lang has lost the choice en"),
        ("drew", "number", "required", True, "argument 3 (number) has become required"),
    ],
)
def test_a_changed_option_or_argument_is_named(monkeypatch, command, word, attribute, value, fault):
    monkeypatch.setattr(parameter(command, word), attribute, value)
    assert command_breaks() == [f"examadmin {command}: {fault}"]


def test_arguments_that_change_places_are_named(monkeypatch):
    name, student, *rest = live("drew").params
    monkeypatch.setattr(live("drew"), "params", [student, name, *rest])
    assert "examadmin drew: argument 1 (name) has moved to place 2" in command_breaks()


@pytest.mark.parametrize(
    ("kind", "word", "title"), [(click.Option, "--novel", "option"), (click.Argument, "novel", "argument")]
)
@pytest.mark.parametrize("required", [False, True])
def test_a_new_option_or_argument_passes_unless_required(monkeypatch, kind, word, title, required):
    monkeypatch.setattr(live("close"), "params", [*live("close").params, kind([word], required=required)])
    assert command_breaks() == ([f"examadmin close: new {title} {word} is required"] if required else [])


def test_a_new_command_spelling_or_choice_passes(monkeypatch):
    monkeypatch.setitem(live("banks").commands, "novel", click.Command("novel"))
    monkeypatch.setattr(parameter("plan", "--template"), "opts", ["--template", "--novel"])
    choices = parameter("pack", "--form-lang").type.choices
    monkeypatch.setattr(parameter("pack", "--form-lang"), "type", click.Choice([*choices, "novel"]))
    assert command_breaks() == []


def route_breaks(app):
    return list(routes.breaks(pinned(FIRST, "routes"), routes.describe(app)))


def replace_route(app, method, old, new=None):
    """A URL map cannot drop a rule, so the app gets a new one."""
    rules, app.url_map = app.url_map.iter_rules(), app.url_map_class(converters=app.url_map.converters)
    for rule in rules:
        address = new if rule.rule == old and method in rule.methods else rule.rule
        if address:
            app.url_map.add(app.url_rule_class(address, methods=rule.methods, endpoint=rule.endpoint))


@pytest.mark.parametrize("new", [None, "/student/<token>", "/s/<int:token>"])
def test_a_removed_moved_or_narrowed_route_is_named(app, new):
    replace_route(app, "POST", "/s/<token>", new)
    assert route_breaks(app) == ["POST /s/<text>: the route is gone"]


def test_a_new_route_or_a_renamed_variable_passes(app):
    app.add_url_rule("/novel", "novel", str)
    replace_route(app, "POST", "/s/<token>", "/s/<secret>")
    assert "/s/<secret>" in [rule.rule for rule in app.url_map.iter_rules()]
    assert route_breaks(app) == []


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda step: step.pop("verdict"), "key [].steps.*.verdict is gone"),
        (lambda step: step.update(credit="all"), "key [].steps.*.credit was number, and is now text"),
        (lambda step: step.update(novel=1), None),
    ],
    ids=["removed", "retyped", "added"],
)
def test_a_removed_or_retyped_key_is_named_and_a_new_one_passes(monkeypatch, tmp_path, change, fault):
    to_data = reference_solver.StepResult.to_data

    def changed(result):
        change(step := to_data(result))
        return step

    monkeypatch.setattr(reference_solver.StepResult, "to_data", changed)
    name = "examadmin check (design)"
    current = json_keys.describe(scenario.outputs(tmp_path, [scenario.calculations]))
    faults = list(json_keys.breaks({name: pinned(FIRST, "json-keys")[name]}, current))
    assert faults == ([f"{name}: {fault}"] if fault else [])


def test_a_command_with_no_pinned_json_is_named():
    keys = pinned(FIRST, "json-keys")
    del keys["examadmin banks list"]
    released = commands.runnable(pinned(FIRST, "commands"))
    assert json_keys.commands_without_output(released, keys) == ["examadmin banks list"]


def test_a_list_seen_only_empty_is_named():
    outputs = {"one (empty)": {"rows": [], "gaps": []}, "one (filled)": {"rows": [1]}, "two": []}
    assert list(json_keys.never_filled(json_keys.describe(outputs))) == ["one: .gaps", "two: ."]


def library_breaks():
    return list(library.breaks(pinned(FIRST, "library"), library.describe()))


@pytest.mark.parametrize(
    ("function", "faults"),
    [
        (lambda text: None, ["parameter name is gone"]),
        (lambda text, name: None, ["parameter name had the default 'method', and now has none"]),
        (lambda text, name="x": None, ["parameter name had the default 'method', and now has 'x'"]),
        (lambda text, *, name="method": None, ["parameter name is no longer in place 2"]),
        (lambda text, novel=1, name="method": None, ["parameter name is no longer in place 2"]),
        (lambda text, /, name="method": None, ["parameter text can no longer be passed by name"]),
        (lambda text, name="method", *, novel: None, ["new parameter novel has no default"]),
        (lambda text, name="method", novel=1: None, []),
    ],
)
def test_a_changed_parameter_is_named_and_a_new_optional_one_passes(monkeypatch, function, faults):
    monkeypatch.setattr(reference_solver, "parse_method", function)
    assert library_breaks() == [f"parse_method: {fault}" for fault in faults]


def test_a_removed_name_method_or_property_is_named(monkeypatch):
    monkeypatch.setattr(reference_solver, "__all__", [n for n in reference_solver.__all__ if n != "solve"])
    monkeypatch.delattr(reference_solver.Policy, "validate")
    monkeypatch.delattr(reference_solver.Report, "ok")
    assert library_breaks() == [
        "Policy.validate: the method is gone",
        "Report.ok: the property is gone",
        "solve: the function is gone",
    ]


def test_reordered_fields_and_a_changed_member_are_named(monkeypatch):
    verdicts = {each.name: each.value for each in reference_solver.Verdict} | {"WRONG": "bad"}
    monkeypatch.setattr(reference_solver, "Verdict", StrEnum("Verdict", verdicts, module="reference_solver"))
    finding = namedtuple("Finding", "place level message", module="reference_solver")
    monkeypatch.setattr(reference_solver, "Finding", finding)
    assert {
        "Finding: its fields no longer begin with level, place, message",
        "Verdict.WRONG: had the value 'wrong', and now has 'bad'",
    } <= set(library_breaks())


def test_a_new_name_or_optional_field_passes(monkeypatch):
    @dataclasses.dataclass(frozen=True)
    class Policy(reference_solver.Policy):
        __module__ = "reference_solver"
        novel: int = 0

    monkeypatch.setattr(reference_solver, "Policy", Policy)
    monkeypatch.setattr(reference_solver, "novel", lambda: None, raising=False)
    monkeypatch.setattr(reference_solver, "__all__", [*reference_solver.__all__, "novel"])
    assert {"novel", "Policy.novel"} <= library.describe().keys()
    assert library_breaks() == []


def test_a_module_or_a_new_place_left_out_of_the_table_is_named(monkeypatch):
    for old in ("services.sittings", "services.closing"):
        monkeypatch.delitem(sys.modules, f"examadmin.{old}", raising=False)
    monkeypatch.delitem(MOVED, "services.sittings")
    monkeypatch.setitem(MOVED, "services.closing", "services.results.closing")
    try:
        assert modules.breaks(pinned(FIRST, "modules")) == [
            "examadmin.services.closing: retake is gone",
            "examadmin.services.sittings: the module is gone",
        ]
    finally:
        sys.modules.pop("examadmin.services.closing", None)
