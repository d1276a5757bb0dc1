"""What a closed statement vouches for, and its short printed fingerprint."""

import base64
from typing import Any

from examadmin.domain.assessment import Assessment, Sitting, Statement
from examadmin.domain.marks.ledger import digest

_LOOK_ALIKES = str.maketrans("018АВСЕНІКМОРТХ", "OIBABCEHIKMOPTX", " -–—")


def sealed_rows(sitting: Sitting, statement: Statement) -> list[list[Any]]:
    """By student id and without names, so that correcting or anonymising a name breaks no seal."""
    seats = sorted(sitting.seats_of(statement.group.name), key=lambda seat: seat.student.id)
    return [
        [
            seat.student.id,
            str(seat.result.status),
            seat.result.points,
            seat.result.ects,
            seat.result.national("uk"),
            [None if mark is None else str(mark) for mark in seat.result.marks.values()],
        ]
        for seat in seats
    ]


def fingerprint(assessment: Assessment, sitting: Sitting, statement: Statement, revision: int) -> str:
    fields = assessment.id, sitting.attempt, sitting.date.isoformat(), statement.number, revision
    code = base64.b32encode(bytes.fromhex(digest(*fields, sealed_rows(sitting, statement)))).decode()
    return tidy_fingerprint(code[:12])


def tidy_fingerprint(typed: str) -> str:
    """As it is printed, however it was typed from the paper."""
    code = typed.upper().translate(_LOOK_ALIKES)
    return "-".join(code[start : start + 4] for start in range(0, len(code), 4))
