"""The paths of modules, and the changes that would break a script that imports one.

Scripts work through the services and the domain's records, so there the names inside are kept too.
"""

import ast
import warnings
from importlib import import_module
from pathlib import Path

import examadmin

ROOT = Path(examadmin.__file__).parents[1]
WITH_NAMES = ("examadmin.services.", "examadmin.domain.")


def describe():
    files = [
        file for package in ("examadmin", "reference_solver") for file in ROOT.glob(f"{package}/**/*.py")
    ]
    modules = {_module(file): file for file in files if file.stem != "__main__"}
    return {name: _defined(modules[name]) if name.startswith(WITH_NAMES) else [] for name in sorted(modules)}


def _module(file):
    return ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def _defined(file):
    names = []
    for node in ast.parse(file.read_text("utf-8")).body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.append(node.name)
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            targets = node.targets if isinstance(node, ast.Assign) else [node.target]
            names += [
                each.id for target in targets for each in ast.walk(target) if isinstance(each, ast.Name)
            ]
    return sorted(name for name in names if not name.startswith("_"))


def breaks(released):
    faults = []
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        for path, names in released.items():
            try:
                module = import_module(path)
            except ModuleNotFoundError:
                faults.append(f"{path}: the module is gone")
            else:
                faults += [f"{path}: {name} is gone" for name in names if not hasattr(module, name)]
    return faults
