from typing import TYPE_CHECKING, Any

import click

from examadmin.cli.base import top_command
from examadmin.cli.methods import complete_method
from examadmin.cli.output import print_json, print_table, wants_json
from examadmin.i18n import N_, _, pgettext

if TYPE_CHECKING:
    from reference_solver import Method
    from reference_solver.model import Quantity


@top_command(
    "methods",
    help=N_("List the built-in methods, or show the givens and steps of one."),
    example="examadmin methods\nexamadmin methods v-belt",
    database=False,
)
@click.argument("method", required=False, shell_complete=complete_method)
def command(method: str | None) -> None:
    from reference_solver import list_methods, load_method

    if method is not None and wants_json():
        print_json(_method_data(load_method(method)))
    elif method is not None:
        _print_method(load_method(method))
    elif wants_json():
        print_json([{"id": summary.id, "title": summary.title} for summary in list_methods()])
    else:
        headers = [pgettext("method", "Method"), pgettext("method", "Title")]
        print_table(headers, [(summary.id, summary.title) for summary in list_methods()])


def _quantity_data(quantity: "Quantity") -> dict[str, Any]:
    return {
        "name": quantity.name,
        "title": quantity.title,
        "symbol": quantity.symbol,
        "unit": quantity.unit.code,
        "options": list(quantity.options),
    }


def _method_data(method: "Method") -> dict[str, Any]:
    return {
        "id": method.id,
        "title": method.title,
        "statement": method.statement,
        "source": method.source,
        "notes": method.notes,
        "givens": [
            {**_quantity_data(given), "required": given.required, "default": given.default}
            for given in method.givens.values()
        ],
        "steps": [
            {**_quantity_data(s), "kind": s.kind, "formula": s.formula and s.formula.text, "asked": s.asked}
            for s in method.steps.values()
            if not s.hidden
        ],
        "requirements": [
            {"name": rule.name, "title": rule.title, "kind": rule.kind, "condition": rule.condition.text}
            for rule in method.requirements.values()
            if rule.kind != "preference"
        ],
        "variants": len(method.variants),
    }


def _print_method(method: "Method") -> None:
    from examadmin.domain.calculations.quantities import given_values

    click.echo("\n".join(filter(None, [method.title, method.statement])) + "\n")
    shared = [pgettext("method", "Title"), pgettext("method", "Unit")]
    givens = [(name, given.title, given.unit, given_values(given)) for name, given in method.givens.items()]
    print_table([pgettext("method", "Given"), *shared, pgettext("method", "Values")], givens)
    click.echo()
    kinds = {"lookup": pgettext("method", "from a table"), "choice": pgettext("method", "chosen")}
    steps = [
        (name, step.title, step.unit, step.formula.text if step.formula else kinds[step.kind])
        for name, step in method.steps.items()
        if not step.hidden
    ]
    print_table([pgettext("feedback", "Step"), *shared, pgettext("method", "How it is found")], steps)
    rules = [(r.title, r.condition.text) for r in method.requirements.values() if r.kind != "preference"]
    if rules:
        click.echo()
        print_table([pgettext("feedback", "Requirement"), pgettext("method", "Condition")], rules)
    click.echo()
    if method.variants:
        click.echo(
            _("Its table has variants 1 to {count}: variant=1 takes the first.").format(
                count=len(method.variants)
            )
        )
    if method.source:
        click.echo(_("Method: {source}.").format(source=method.source.rstrip(".")))
    for note in method.notes:
        click.echo(f"- {note}")
