"""Units of measurement, as a method declares them and as students type them."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from reference_solver.texts import Text, fold

_FORCE = {"kg": 1, "m": 1, "s": -2}
_PRESSURE = {"kg": 1, "m": -1, "s": -2}
_ENERGY = {"kg": 1, "m": 2, "s": -2}
_POWER = {"kg": 1, "m": 2, "s": -3}
_TURN = 2 * math.pi

# The code, the Ukrainian name and other spellings; then the size in base units.
_KINDS: list[tuple[dict[str, int], dict[str, float]]] = [
    ({"m": 1}, {"um мкм µm μm": 1e-6, "mm мм": 1e-3, "cm см": 0.01, "dm дм": 0.1, "m м": 1, "km км": 1e3}),
    ({"m": 2}, {"ha га": 1e4}),
    ({"m": 3}, {"L л l": 1e-3}),
    ({"kg": 1}, {"g г": 1e-3, "kg кг": 1, "t т": 1e3}),
    ({"s": 1}, {"s с sec сек": 1, "min хв мин": 60, "h год ч hr": 3600}),
    ({"s": 1}, {"day доба добу діб доби days": 86400, "year рік року роки років р years": 31536000}),
    (_FORCE, {"N Н H": 1, "kN кН": 1e3, "MN МН": 1e6}),
    (_PRESSURE, {"Pa Па": 1, "kPa кПа": 1e3, "MPa МПа": 1e6, "GPa ГПа": 1e9}),
    (_POWER, {"W Вт": 1, "kW кВт": 1e3, "MW МВт": 1e6, "hp к.с. кс": 735.49875}),
    (_ENERGY, {"J Дж": 1, "kJ кДж": 1e3, "MJ МДж": 1e6, "kWh кВт·год кВтгод": 3.6e6}),
    (_ENERGY, {"Nm Нм": 1, "Nmm Нмм": 1e-3, "kNm кНм": 1e3}),
    ({"rad": 1}, {"deg ° град градусів градуси º ˚": math.pi / 180, "rad рад": 1, "rev об": _TURN}),
    ({"rad": 1, "s": -1}, {"rpm об/хв": _TURN / 60}),
    ({"s": -1}, {"Hz Гц": 1}),
    ({}, {"% %": 0.01, "pcs шт.": 1}),
    ({"UAH": 1}, {"UAH грн ₴": 1}),
    ({"HB": 1}, {"HB HB": 1}),
    ({"degC": 1}, {"degC °C": 1}),
]
_ENGLISH = {"deg": "°", "um": "µm", "degC": "°C"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻−–,", "0123456789---.")
_FACTOR = re.compile(r"([^\d^⁰¹²³⁴-⁹⁻−–-]+)\^?([-−–⁻]?[\d⁰¹²³⁴-⁹]{1,2}(?:[.,]\d{1,3})?)?")


class _Atom(NamedTuple):
    code: str
    ukrainian: str
    size: float
    dimensions: dict[str, int]


_ATOMS = {
    spelling: _Atom(names.split()[0], names.split()[1], size, dimensions)
    for dimensions, sizes in _KINDS
    for names, size in sizes.items()
    for spelling in names.split()
}
CODES = tuple(dict.fromkeys(atom.code for atom in _ATOMS.values()))


class Unit(NamedTuple):
    code: str
    name: Text
    size: float
    dimensions: frozenset[tuple[str, float]]

    def __str__(self) -> str:
        return str(self.name)

    def __bool__(self) -> bool:
        return bool(self.code)


NO_UNIT = Unit("", Text({}), 1.0, frozenset())


def named_unit(name: Text) -> Unit:
    """A unit outside the table, which converts to nothing else."""
    code = name.versions.get("en") or next(iter(name.versions.values()))
    return Unit(code, name, 1.0, frozenset({(code, 1.0)}))


@lru_cache(maxsize=1)
def _folded_atoms() -> dict[str, _Atom]:
    # Folding makes the newton's Н and the hour's h alike; only the exact spelling means hours.
    return {fold(spelling): atom for spelling, atom in _ATOMS.items() if spelling != "h"}


@lru_cache(maxsize=1024)
def parse_unit(text: str) -> Unit | None:
    """The unit, or None if it is not one. All that follows a `/` divides."""
    above, *below = re.sub(r"[(){}]", "", text.replace("**", "^")).split("/")
    sides = [_factors("" if above.strip() == "1" else above), _factors(" ".join(below))]
    if sides[0] is None or sides[1] is None or not any(sides) or (below and not sides[1]):
        return None
    size, dimensions = 1.0, dict[str, float]()
    for atom, exponent in sides[0] + [(atom, -exponent) for atom, exponent in sides[1]]:
        size *= atom.size**exponent
        for base, order in atom.dimensions.items():
            dimensions[base] = dimensions.get(base, 0) + order * exponent
    name = Text({language: _spell(sides[0], sides[1], language) for language in ("uk", "en")})
    return Unit(text, name, size, frozenset(item for item in dimensions.items() if item[1]))


def _factors(text: str) -> list[tuple[_Atom, float]] | None:
    factors = []
    for word in [text] if text in _ATOMS else re.findall(r"(?:[^\s*·⋅∙•×.]|(?<=\d)\.(?=\d))+", text):
        match = _FACTOR.fullmatch(word)
        atom = match and (_ATOMS.get(match[1]) or _folded_atoms().get(fold(match[1])))
        if not match or not atom:
            return None
        factors.append((atom, float((match[2] or "1").translate(_SUPERSCRIPTS))))
    return factors if len(factors) <= 5 and all(abs(exponent) <= 4 for _, exponent in factors) else None


def _spell(above: list[tuple[_Atom, float]], below: list[tuple[_Atom, float]], language: str) -> str:
    def product(factors: list[tuple[_Atom, float]]) -> str:
        return "·".join(word(atom) + raised(exponent) for atom, exponent in factors)

    def word(atom: _Atom) -> str:
        return atom.ukrainian if language == "uk" else _ENGLISH.get(atom.code, atom.code)

    def raised(exponent: float) -> str:
        written = f"^{exponent:g}".replace(".", "," if language == "uk" else ".")
        return {1.0: "", 2.0: "²", 3.0: "³"}.get(exponent, written)

    if not below:
        return product(above)
    divisor = product(below)
    return (product(above) or "1") + (f"/({divisor})" if "·" in divisor else f"/{divisor}")


def conversion(typed: Unit, wanted: Unit) -> float | None:
    """The factor from one unit to another, or None if they measure different things."""
    if typed.dimensions == wanted.dimensions:
        return typed.size / wanted.size
    if typed.dimensions ^ wanted.dimensions != {("rad", 1)} or ("s", -1) not in typed.dimensions:
        return None
    if ("rad", 1) in typed.dimensions:
        return typed.size / wanted.size / _TURN
    # A bare frequency counts turns, except that an angular speed is customarily written in 1/s.
    in_radians = typed.size == wanted.size == 1 and "Hz" not in typed.name.versions["en"]
    return typed.size / wanted.size * (1 if in_radians else _TURN)
