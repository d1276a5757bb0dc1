"""Small methods and the guide's V-belt sheet, shared by the solver's tests."""

from reference_solver import check, load_method, parse_method

BELT_GIVENS = {"P1": 4, "n1": 1430, "u": 3, "load": "moderate", "shifts": 1}
BELT_STEPS = (
    "T1 section d1 d2_calc d2 eps u_f a_min L_calc L a alpha1 V i "
    "P0 C_alpha C_L C_p C_z P_belt Z_calc Z Ft n2"
)


def belt_sheet(row):
    return dict(zip(BELT_STEPS.split(), row.split(), strict=True))


BELT = belt_sheet(
    "26,7 A 106 318 315 0,02 3,03 232 1172 1250 271 136 7,93 6,34 "
    "1,6 0,89 0,93 0,9 0,78 0,93 4,3 4 504 471,95"
)


def method(body):
    return parse_method(f'format = 1\ntitle = "Test"\n{body}', "test.toml")


def check_belt(answers, **options):
    return check(load_method("v-belt"), BELT_GIVENS, answers, **options)


def faults(result):
    return {name: str(step.verdict) for name, step in result.steps.items() if step.verdict != "correct"}


def judge_one(key, typed, unit="", extra="", **options):
    """The result of one step whose right answer is `key`."""
    single = method(f'[steps.x]\nformula = "{key}"\nunit = "{unit}"\n{extra}')
    return check(single, {}, {"x": typed}, **options).steps["x"]
