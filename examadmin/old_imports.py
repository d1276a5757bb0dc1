"""Keeps scripts working that import a module by the path it had in an earlier release."""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType, ModuleType
from typing import Any

from examadmin.moved_modules import MOVED

_PACKAGE = "examadmin."

# Remembered, since `mock.patch` ends by deleting a name and then setting it again.
_holders_by_name: dict[tuple[str, str], list[ModuleType]] = {}


def follow_moved_modules() -> None:
    # First, or the files of a moved package would be run a second time under their old names.
    sys.meta_path.insert(0, _Importer())


def forward_moved_names(package: str) -> None:
    """Let a package answer for the modules that have left it, and for the module whose path it took."""
    sys.modules[package].__class__ = _Forwarding


class _Importer:
    """The finder and the loader of old paths. Nothing is imported until a script asks for it."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not _homes(name) or _became_package(name):
            return None
        return ModuleSpec(name, self)  # type: ignore[arg-type]  # importlib.abc is slow to import

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        # Even where it is about to be replaced: another thread may get hold of it meanwhile.
        return _Forwarding(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__)
        first, *others = _homes(module.__name__)
        if not others:
            sys.modules[module.__name__] = import_module(first)


class _Forwarding(ModuleType):
    """Reads and writes an old module's names in the modules that now hold them."""

    def __getattr__(self, name: str) -> Any:
        old = self.__name__
        if _homes(f"{old}.{name}"):
            return import_module(f"{old}.{name}")
        if name == "__all__" and _homes(old):  # for `import *`
            return _public_names(old)
        for holder in _holders(self, name):
            if name in vars(holder):
                if _became_package(old):  # importing it could not warn, as the path is still in use
                    _warn(old)
                return vars(holder)[name]
        raise AttributeError(f"module {old!r} has no attribute {name!r}")

    def __setattr__(self, name: str, value: Any) -> None:
        for holder in _holders(self, name) or [self]:
            ModuleType.__setattr__(holder, name, value)

    def __delattr__(self, name: str) -> None:
        for holder in _holders(self, name) or [self]:
            ModuleType.__delattr__(holder, name)

    def __dir__(self) -> list[str]:
        return sorted({*vars(self), *_public_names(self.__name__)})


def _homes(old: str) -> list[str]:
    if not old.startswith(_PACKAGE):
        return []
    homes = MOVED.get(old.removeprefix(_PACKAGE), ())
    if isinstance(homes, str):
        return [_PACKAGE + homes]
    return [_PACKAGE + home for home in homes]


def _became_package(old: str) -> bool:
    return any(home.startswith(f"{old}.") for home in _homes(old))


def _holders(module: ModuleType, name: str) -> list[ModuleType]:
    """The new modules that have this name of an old one. Several may, if each imports it."""
    old = module.__name__
    if not _homes(old) or name.startswith("__") or _is_submodule(module, name):
        return []
    if not _holders_by_name.get((old, name)):
        _holders_by_name[old, name] = [home for home in map(import_module, _homes(old)) if name in vars(home)]
    return _holders_by_name[old, name]


def _is_submodule(package: ModuleType, name: str) -> bool:
    full_name, folders = f"{package.__name__}.{name}", vars(package).get("__path__", [])
    return full_name in sys.modules or PathFinder.find_spec(full_name, folders) is not None


def _public_names(old: str) -> list[str]:
    return [
        name for home in map(import_module, _homes(old)) for name in vars(home) if not name.startswith("_")
    ]


def _warn(old: str) -> None:
    """In the script's name: Python shows a deprecation only for the line that it is laid on."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith(
        (__name__, "importlib", "_frozen_importlib")
    ):
        if "_bootstrap" not in frame.f_code.co_filename:  # `warn` does not count those
            level += 1
        frame = frame.f_back
    warnings.warn(f"{old} has moved to {', '.join(_homes(old))}", DeprecationWarning, stacklevel=level)
