"""Students' drafts on their way to the database.

A room of people typing would spend the disk on drafts while hand-ins wait, so drafts go in batches.
"""

import logging
import threading

from examadmin.errors import StorageError
from examadmin.services.core.office import Office
from examadmin.services.online.hand_in import Draft, save_drafts

BATCH_SECONDS = 2


class Drafts:
    def __init__(self, office: Office) -> None:
        self._office = office
        self._lock, self._saving = threading.Lock(), threading.Lock()
        self._waiting: dict[str, Draft] = {}
        self._scheduled = False

    def keep(self, token: str, draft: Draft) -> None:
        with self._lock:
            self._waiting[token] = draft
            if not self._scheduled:
                self._scheduled = True
                timer = threading.Timer(BATCH_SECONDS, self._save_batch)
                timer.daemon = False  # stopping the server waits for it
                timer.start()

    def drop(self, token: str) -> None:
        with self._lock:
            self._waiting.pop(token, None)

    def settle(self, token: str) -> None:
        """Save now, if this student's draft is waiting."""
        if token in self._waiting:
            self._save()

    def _save_batch(self) -> None:
        with self._lock:
            self._scheduled = False
        try:
            self._save()
        except StorageError as error:  # they stay for the next batch
            logging.getLogger(__name__).warning(error)

    def _save(self) -> None:
        with self._saving:
            with self._lock:
                batch = dict(self._waiting)
            if batch:
                save_drafts(self._office, batch)
            with self._lock:
                self._waiting = {token: d for token, d in self._waiting.items() if d is not batch.get(token)}
