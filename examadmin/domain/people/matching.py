"""Finding the student that a row of a table, or a word on the command line, stands for."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from examadmin.domain.people.names import clean_name, clean_text, group_key, name_key, record_book_key
from examadmin.errors import InputError, NotFoundError, suggestion
from examadmin.i18n import _

# Looking for the nearest name reads every name, and a wholly wrong file would do so for each row.
_MAX_SUGGESTIONS = 30
_SAME_NAME_MISTYPED = 0.8


class StudentKey(NamedTuple):
    name: str | None = None
    record_book: str | None = None
    email: str | None = None
    group: str | None = None

    @classmethod
    def parse(cls, text: str) -> "StudentKey":
        """An e-mail, a record-book number (it has a digit) or a name."""
        text = clean_text(text)
        if "@" in text:
            return cls(email=text)
        if any(character.isdigit() for character in text):
            return cls(record_book=text)
        return cls(name=clean_name(text))

    @property
    def names_someone(self) -> bool:
        return bool(self.name or self.record_book or self.email)

    def __str__(self) -> str:
        return ", ".join(filter(None, (self.name, self.record_book, self.email)))


class Candidate(NamedTuple):
    id: int
    name: str
    group: str
    record_book: str | None = None
    email: str | None = None

    def __str__(self) -> str:
        details = ", ".join(filter(None, (self.group, self.record_book or self.email)))
        return f"{self.name} ({details})" if details else self.name


class StudentIndex:
    def __init__(self, candidates: Iterable[Candidate]) -> None:
        self._candidates = list(candidates)
        self._suggestions_left = _MAX_SUGGESTIONS
        self._groups = {group: group_key(group or "") for group in {one.group for one in self._candidates}}
        self._group_keys = set(self._groups.values())
        self._by_name: dict[str, list[Candidate]] = defaultdict(list)
        self._by_book: dict[str, list[Candidate]] = defaultdict(list)
        self._by_email: dict[str, list[Candidate]] = defaultdict(list)
        for candidate in self._candidates:
            self._by_name[name_key(candidate.name)].append(candidate)
            if candidate.record_book:
                # Spreadsheets drop leading zeros, so 417 finds 00417.
                self._by_book[record_book_key(candidate.record_book).lstrip("0")].append(candidate)
            if candidate.email:
                self._by_email[candidate.email.casefold()].append(candidate)

    def find(self, key: StudentKey) -> int:
        """The id of the one student whom everything in `key` fits."""
        by_book = self._with_book(key.record_book) if key.record_book else []
        by_email = self._by_email.get(key.email.casefold(), []) if key.email else []
        found = [one for one in by_book if one in by_email] if by_book and by_email else by_book or by_email
        if by_book and not found:
            raise _disagreement(key, by_book + by_email)
        found = self._confirmed(key, found, by_email=bool(by_email)) if found else self._by_name_alone(key)
        if len(found) > 1 and key.group:
            found = self._in_group(found, key.group) or found
        if len(found) > 1:
            message = _("“{student}” fits several students: {students}. Give the record-book number.")
            raise InputError(message.format(student=key, students=_listed(found)))
        return found[0].id

    def _with_book(self, number: str) -> list[Candidate]:
        wanted = record_book_key(number)
        found = self._by_book.get(wanted.lstrip("0"), [])
        if len(found) > 1:
            return [one for one in found if record_book_key(one.record_book or "") == wanted] or found
        return found

    def _confirmed(self, key: StudentKey, found: list[Candidate], *, by_email: bool) -> list[Candidate]:
        """Those found by number or e-mail whom the name, if there is one, does not contradict."""
        if not key.name:
            return found
        typed = name_key(key.name)
        if agreeing := [one for one in found if could_be(typed, name_key(one.name))]:
            return agreeing
        others = self._named(typed)
        # Accounts carry nicknames and Latin spellings, while a mistyped number is someone else's number.
        if not others and len(found) == 1 and (by_email or is_mistyped(typed, name_key(found[0].name))):
            return found
        raise _disagreement(key, found + others)

    def _by_name_alone(self, key: StudentKey) -> list[Candidate]:
        if key.record_book and not key.name:  # On the command line, a name with a digit looks like a number.
            named = self._by_name.get(name_key(key.record_book), [])
            key = key._replace(record_book=None) if named else key
        else:
            named = self._named(name_key(key.name or ""))
        if not named:
            raise NotFoundError(
                _("There is no student “{student}”.").format(student=key) + self._nearest(key)
            )
        found = [one for one in named if not (key.record_book and one.record_book)]
        if key.group and group_key(key.group) in self._group_keys:
            found = self._in_group(found, key.group)
        if not found:
            message = _(
                "“{student}” has another record book or group in the list: {students}. Correct the row."
            )
            raise NotFoundError(message.format(student=key, students=_listed(named)))
        return found

    def _in_group(self, candidates: list[Candidate], group: str) -> list[Candidate]:
        wanted = group_key(group)
        return [one for one in candidates if self._groups[one.group] == wanted]

    def _named(self, typed: str) -> list[Candidate]:
        if exact := self._by_name.get(typed):
            return exact
        near = (one for words in _orders(typed) for one in self._by_surname.get(_outline(words), ()))
        return [one for one in dict.fromkeys(near) if could_be(typed, name_key(one.name))]

    @cached_property
    def _by_surname(self) -> dict[tuple[str, ...], list[Candidate]]:
        index: dict[tuple[str, ...], list[Candidate]] = defaultdict(list)
        for name, candidates in self._by_name.items():
            for outline in {_outline(words[:length]) for words in _orders(name) for length in (1, 2)}:
                index[outline] += candidates
        return index

    def _nearest(self, key: StudentKey) -> str:
        self._suggestions_left -= 1
        if self._suggestions_left < 0:
            return ""
        if key.name:
            length = len(key.name.split())
            names = {" ".join(one.name.split()[:length]): one.name for one in self._candidates}
            return suggestion(key.name, names.values()) or suggestion(key.name, names)
        if key.email:
            return suggestion(key.email, self._by_email)
        return ""


def _orders(name: str) -> list[list[str]]:
    """The words of a name, taking the first and then the last for the surname."""
    words = name.split()
    orders = [words, words[-1:] + words[:-1]] if len(words) > 1 else [words]
    return [order for order in orders if order and len(order[0]) > 1]


def _outline(words: Sequence[str]) -> tuple[str, ...]:
    return (words[0], *(word[0] for word in words[1:2]))


def could_be(typed: str, known: str) -> bool:
    """Whether the names agree as far as both go, in either order, an initial standing for a word."""
    if typed == known:
        return True
    known_orders = _orders(known)[: 2 if " " in typed else 1]  # One word alone is a surname.
    return any(
        ours[0] == theirs[0] and all(map(_same_word, ours[1:], theirs[1:]))
        for ours in _orders(typed)
        for theirs in known_orders
    )


def _same_word(one: str, other: str) -> bool:
    return one == other or one == other[0] or other == one[0]


def is_mistyped(typed: str, known: str) -> bool:
    """Whether each word is near its counterpart; a shared first name and patronymic are not enough."""
    from difflib import SequenceMatcher

    return any(
        all(
            _same_word(ours, theirs) or SequenceMatcher(None, ours, theirs).ratio() >= _SAME_NAME_MISTYPED
            for ours, theirs in zip(words, known.split(), strict=False)
        )
        for words in _orders(typed)
    )


def _listed(candidates: Iterable[Candidate]) -> str:
    return "; ".join(map(str, dict.fromkeys(candidates)))


def _disagreement(key: StudentKey, candidates: list[Candidate]) -> InputError:
    message = _("“{student}” does not name one person: the list has {students}. Correct the name or number.")
    return InputError(message.format(student=key, students=_listed(candidates)))
