"""Which assessments a member of staff has a part in."""

from sqlalchemy import select

from examadmin.services.core.office import Office
from examadmin.storage.models import DutyRow, EnrolmentRow


def appointments(office: Office, staff_id: int) -> set[int]:
    """Ids of the assessments, as an examiner, in the commission or as a supervisor."""
    duties = select(DutyRow.assessment_id).filter_by(staff_id=staff_id)
    supervised = select(EnrolmentRow.assessment_id).filter_by(supervisor_id=staff_id)
    with office.read() as session:
        return set(session.scalars(duties.union(supervised)))
