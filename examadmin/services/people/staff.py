"""Examiners, supervisors and commission members. A name not seen before adds the person."""

import re

from sqlalchemy import select
from sqlalchemy.orm import Session

from examadmin.domain.people.matching import Candidate, StudentIndex, StudentKey
from examadmin.domain.people.names import clean_name, clean_text, sort_key
from examadmin.domain.people.records import Person
from examadmin.errors import InputError, NotFoundError
from examadmin.i18n import _
from examadmin.services.core.office import Office
from examadmin.storage.models import StaffRow

# «доц. Гайдук О. П.» and «Гайдук О. П., к. т. н.» are the same person as «Гайдук О. П.».
_TITLES = re.compile(
    r"^(?:(?:[а-яґєії-]{1,6}\.|Доц\.|Проф\.|доцент\b|професор\b|асистент\b),? ?)+(?=[А-ЯҐЄІЇ])"
    r"|, ?[а-яґєії].*"
)


class StaffList:
    """Finds staff as students are found: by any spelling of a name, or by initials."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._rows = {row.id: row for row in session.scalars(select(StaffRow))}
        self._seen: dict[str, StaffRow] = {}

    def row(self, name: str) -> StaffRow:
        name = _TITLES.sub("", clean_text(name))
        if not clean_name(name):
            raise InputError(_("A name cannot be empty."))
        if name not in self._seen:
            self._seen[name] = self._find(name) or self._add(name)
        return self._seen[name]

    def person(self, name: str) -> Person:
        row = self.row(name)
        return Person(row.id, row.name, row.title)

    def _find(self, name: str) -> StaffRow | None:
        index = StudentIndex(Candidate(row.id, row.name, "") for row in self._rows.values())
        try:
            row = self._rows[index.find(StudentKey(name=name))]
        except NotFoundError:
            return None
        except InputError as error:
            message = _("“{name}” fits several members of staff. Give the full name.")
            raise InputError(message.format(name=name)) from error
        if "." in row.name and len(clean_name(name)) > len(row.name) + 2:
            row.name = clean_name(name)
        return row

    def _add(self, name: str) -> StaffRow:
        row = StaffRow(name=clean_name(name), title="")
        self._session.add(row)
        self._session.flush()
        self._rows[row.id] = row
        return row


def list_staff(office: Office) -> list[Person]:
    with office.read() as session:
        people = [Person(row.id, row.name, row.title) for row in session.scalars(select(StaffRow))]
    return sorted(people, key=lambda person: sort_key(person.name))


def set_staff(office: Office, name: str, *, title: str | None = None, rename: str | None = None) -> Person:
    with office.write() as session:
        row = StaffList(session).row(name)
        row.title = row.title if title is None else clean_text(title)
        row.name = clean_name(rename or "") or row.name
        return Person(row.id, row.name, row.title)
