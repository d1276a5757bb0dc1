"""Academic groups, and the details that their forms print."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import and_, func, select
from sqlalchemy.orm import Session

from examadmin.domain.details import DETAILS, updated
from examadmin.domain.people.names import clean_text, group_key, sort_key
from examadmin.errors import InputError, NotFoundError, suggestion
from examadmin.i18n import _
from examadmin.services.core.office import Office
from examadmin.storage.models import GroupRow, StudentRow


class GroupListing(NamedTuple):
    name: str
    students: int
    details: dict[str, str]


def find_group(session: Session, name: str, *, create: bool = False) -> GroupRow:
    group = session.scalar(select(GroupRow).where(GroupRow.key == group_key(name)))
    if group:
        return group
    if not create or not clean_text(name):
        known = session.scalars(select(GroupRow.name))
        raise NotFoundError(_("There is no group “{name}”.").format(name=name) + suggestion(name, known))
    group = GroupRow(name=clean_text(name), key=group_key(name), details={})
    session.add(group)
    session.flush()
    return group


def list_groups(office: Office) -> list[GroupListing]:
    members = and_(StudentRow.group_id == GroupRow.id, StudentRow.active)
    query = select(GroupRow, func.count(StudentRow.id)).outerjoin(StudentRow, members).group_by(GroupRow.id)
    with office.read() as session:
        groups = [GroupListing(group.name, count, group.details) for group, count in session.execute(query)]
    return sorted(groups, key=lambda group: sort_key(group.name))


def change_group(office: Office, name: str, details: Mapping[str, str], *, rename: str | None = None) -> None:
    with office.write() as session:
        group = find_group(session, name)
        group.details = updated(group.details, details, DETAILS)
        if rename and clean_text(rename):
            if session.scalar(select(GroupRow.id).where(GroupRow.key == group_key(rename))) not in (
                None,
                group.id,
            ):
                raise InputError(_("There is already a group “{name}”.").format(name=rename))
            group.name, group.key = clean_text(rename), group_key(rename)
