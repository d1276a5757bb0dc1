"""Keeps scripts working that import a module by the path it had in an earlier release."""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any

from examadmin.moved_modules import MOVED

_PACKAGE = "examadmin."


def follow_moved_modules() -> None:
    # First, or the files of a moved package would be run a second time under their old names.
    sys.meta_path.insert(0, _MovedModules())


def forward_moved_names(name: str) -> None:
    """Let the package that took an old module's path answer for that module's names."""
    package = sys.modules[name]

    def find(attribute: str) -> Any:
        if PathFinder.find_spec(f"{name}.{attribute}", package.__path__):
            raise _no_attribute(name, attribute)  # a module of the package, which `import` loads next
        value = _moved_value(name, attribute)
        _warn(name)
        return value

    vars(package)["__getattr__"] = find


class _MovedModules:
    """The finder and the loader of old paths. Nothing is imported until a script asks for it."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        homes = _homes(name)
        became_package = any(home.startswith(f"{name}.") for home in homes)
        if not homes or became_package:
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to import

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        name = module.__name__
        _warn(name)
        first, *others = _homes(name)
        if others:
            vars(module)["__getattr__"] = lambda attribute: _moved_value(name, attribute)
        else:
            # The very same module, so that a setting changed through either path holds for both.
            sys.modules[name] = import_module(first)


def _homes(old: str) -> list[str]:
    if not old.startswith(_PACKAGE):
        return []
    homes = MOVED.get(old.removeprefix(_PACKAGE), ())
    return [_PACKAGE + home for home in ([homes] if isinstance(homes, str) else homes)]


def _moved_value(old: str, attribute: str) -> Any:
    modules = map(import_module, _homes(old))
    if attribute == "__all__":  # for `import *`
        return [name for module in modules for name in vars(module) if not name.startswith("_")]
    if not attribute.startswith("__"):
        for module in modules:
            if attribute in vars(module):
                return vars(module)[attribute]
    raise _no_attribute(old, attribute)


def _no_attribute(module: str, attribute: str) -> AttributeError:
    return AttributeError(f"module {module!r} has no attribute {attribute!r}")


def _warn(old: str) -> None:
    """Names the line of the script: past this function, its caller, and Python's own import machinery."""
    warnings.warn(f"{old} has moved to {', '.join(_homes(old))}", DeprecationWarning, stacklevel=3)
