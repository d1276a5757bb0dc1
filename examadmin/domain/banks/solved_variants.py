"""Solved variants of a method as numeric questions, for systems that keep one key a question."""

from decimal import Decimal

from examadmin.domain.banks.questions import Kind, Question
from examadmin.errors import InputError, suggestion
from examadmin.i18n import _, use_language
from reference_solver.model import Given, Method, Step, Value
from reference_solver.solution import Solution


def asked_steps(method: Method, names: tuple[str, ...]) -> list[Step]:
    """The named steps; without names, the last one of the answer form that is calculated."""
    visible = {name: step for name, step in method.steps.items() if not step.hidden}
    for name in names:
        if name not in visible:
            message = _("The method “{method}” has no step “{name}”.").format(method=method.id, name=name)
            raise InputError(message + suggestion(name, visible))
    return [visible[name] for name in names] or list(filter(has_one_key, method.asked))[-1:]


def has_one_key(step: Step) -> bool:
    return step.kind == "formula" and not step.is_text


def variant_question(reference: Question, solution: Solution, step: Step, percent: float) -> Question:
    """Every choice and table value behind the step is stated, which leaves one right answer."""
    method, printed = solution.method, solution.printed
    behind = [
        each for name, each in method.steps.items() if name in method.ancestors[step.name] and name in printed
    ]
    value = Decimal(str(printed[step.name]))
    with use_language("uk"):
        lines = [reference.text or f"{method.title}.", "Дано:"]
        lines += [_stated(method.givens[name], given) for name, given in solution.givens.items()]
        if taken := [each for each in behind if each.kind != "formula"]:
            lines += ["Прийміть:", *(_stated(each, printed[each.name]) for each in taken)]
        worked = [_stated(each, printed[each.name]) for each in behind if each.formula and not each.hidden]
        return Question(
            Kind.NUMERIC,
            f"{reference.section or method.title}: {step.title} ({step.symbol})",
            "\n".join(
                [*lines, f"Знайдіть величину {step.symbol}: {step.title[:1].lower()}{step.title[1:]}."]
            ),
            value=value,
            tolerance=_tolerance(step, value, percent),
            unit=str(step.unit),
            difficulty=reference.difficulty,
            picture=reference.picture,
            explanation="\n".join(worked),
        )


def _stated(quantity: Given | Step, value: Value) -> str:
    if quantity.is_text:
        return f"{quantity.title}: {quantity.label(value)}"
    return " ".join(f"{quantity.title} {quantity.symbol} = {quantity.label(value)} {quantity.unit}".split())


def _tolerance(step: Step, value: Decimal, percent: float) -> Decimal:
    if step.whole:
        return Decimal(0)
    share = abs(float(value)) * max(percent, step.tolerance.percent) / 100
    return Decimal(f"{max(share, step.tolerance.absolute):.3g}")
