"""The instructor's settings for judging and scoring."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from reference_solver.errors import MethodError, PolicyError, suggestion
from reference_solver.files.fields import Fields
from reference_solver.model import Method, Tolerance
from reference_solver.translation import _

_LIMITS = {"carried_credit": 1, "outer_percent": 100, "outer_credit": 1, "unmet_penalty": 100}


@dataclass(frozen=True)
class Policy:
    """Tolerances only ever widen a band. `unmet_penalty` is points off for each unmet requirement."""

    carried_credit: float = 1
    tolerance: Tolerance = field(default_factory=Tolerance)
    step_tolerances: Mapping[str, Tolerance] = field(default_factory=dict)
    outer_percent: float = 0
    outer_credit: float = 0.5
    weights: Mapping[str, float] = field(default_factory=dict)
    unmet_penalty: float = 0

    def to_data(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in _LIMITS} | {
            "tolerance": self.tolerance._asdict(),
            "step_tolerances": {name: wider._asdict() for name, wider in self.step_tolerances.items()},
            "weights": dict(self.weights),
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "Policy":
        try:
            fields = Fields(data, "")
            fields.allow(" ".join([*_LIMITS, "tolerance step_tolerances weights"]))
            weights = fields.child("weights")
            return cls(
                **{name: fields.number(name, getattr(cls, name), 0, high) for name, high in _LIMITS.items()},
                tolerance=_read_tolerance(fields.child("tolerance")),
                step_tolerances={
                    name: _read_tolerance(each) for name, each in fields.named("step_tolerances")
                },
                weights={name: weights.number(name, 1, 0, 1000) for name in weights.data},
            )
        except MethodError as error:
            raise PolicyError(str(error)) from None

    def validate(self, method: Method) -> None:
        """Refuse values out of range, and names that are not steps of the method."""
        self.from_data(self.to_data())
        for name in [*self.step_tolerances, *self.weights]:
            if name not in method.steps:
                raise PolicyError(
                    f"{name}: " + _("The method has no such name.") + suggestion(name, method.steps)
                )


def _read_tolerance(fields: Fields) -> Tolerance:
    fields.allow("percent absolute")
    return Tolerance(fields.number("percent", 0, 0, 100), fields.number("absolute", 0))
