"""An institution's file: its details, its own wording and its scale."""

import msgspec

from examadmin.domain.definitions import Definition


class Institution(Definition, frozen=True, kw_only=True):
    details: dict[str, str] = msgspec.field(default_factory=dict)
    wording: dict[str, dict[str, str]] = msgspec.field(default_factory=dict)
    """Per language: replaces a template's wording or a detail of the same key."""
    scale: str | None = None
