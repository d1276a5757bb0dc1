"""Telling apart students who have the same name."""

from collections import Counter

from examadmin.domain.assessment import Assessment
from examadmin.domain.people.records import Student


class ListedNames:
    """Names as an assessment's lists show them: a namesake's has the record book beside it."""

    def __init__(self, assessment: Assessment) -> None:
        self._bearers = Counter(seats[0].student.name for seats in assessment.attempts.values())

    def of(self, student: Student) -> str:
        if self._bearers[student.name] < 2:
            return student.name
        return f"{student.name} ({student.record_book or student.email or student.group})"
