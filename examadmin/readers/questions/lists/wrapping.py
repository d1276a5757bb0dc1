"""Undoing the line breaks and hyphens of text copied from a PDF."""

import re
from collections.abc import Iterable
from functools import cached_property

_WORD = re.compile(r"[^\W\d_]+(?:[-'’ʼ][^\W\d_]+)*")
# The first half of a compound adjective, as in "машинно-тракторний".
_COMPOUND_START = re.compile(r"\w{3}(?:[ньчйрт]но|ко|ково|ньо)$")
_ADJECTIVE = re.compile(r"\w{4}(?:[нвк])(?:ий|ій|а|е|і|у|ої|ого|ому|их|им|ими|ою)$")


class Unwrapper:
    """Joins lines, using the file's own words to tell a real hyphen from one that ends a line."""

    def __init__(self, texts: Iterable[str]) -> None:
        self._texts = list(texts)

    @cached_property
    def words(self) -> set[str]:
        return {word for text in self._texts for word in _WORD.findall(text.lower())}

    def join(self, head: str, tail: str) -> str:
        if not head or not tail:
            return head or tail
        if head.endswith("\u00ad"):
            return head[:-1] + tail
        if not head.endswith("-") or not head[-2:-1].isalnum():
            return f"{head} {tail}"
        before, after = _WORD.findall(head[-40:]), _WORD.match(tail)
        if head[-2].isalpha() and before and after and tail[0].islower():
            return (head if self._is_compound(before[-1].lower(), after[0].lower()) else head[:-1]) + tail
        return head + tail

    def _is_compound(self, left: str, right: str) -> bool:
        if f"{left}-{right}" in self.words:
            return True
        if left + right in self.words:
            return False
        return left == "будь" or bool(_COMPOUND_START.search(left) and _ADJECTIVE.search(right))
