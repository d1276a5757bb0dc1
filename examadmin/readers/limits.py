"""How large a user's file may be, and the refusals that name each limit."""

from examadmin.errors import InputError
from examadmin.i18n import _

MEGABYTE = 1024 * 1024
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 500 * MEGABYTE
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
MAX_CELL_LENGTH = 20_000


def file_too_large(place: str) -> InputError:
    message = _("{place}: the file is over the limit of {limit} MB. Remove pictures from it, or split it.")
    return InputError(message.format(place=place, limit=MAX_FILE_BYTES // MEGABYTE))


def unpacks_too_large(place: str) -> InputError:
    message = _("{place}: unpacked, the file is over the limit of {limit} MB. Copy the data to a new file.")
    return InputError(message.format(place=place, limit=MAX_UNPACKED_BYTES // MEGABYTE))


def too_many_rows(place: str) -> InputError:
    message = _("{place}: the table is over the limit of 200,000 rows. Split it into several files.")
    return InputError(message.format(place=place))


def too_many_columns(place: str) -> InputError:
    message = _("{place}: the table is over the limit of 1,000 columns. Delete those that are not needed.")
    return InputError(message.format(place=place))


def cell_too_long(place: str) -> InputError:
    message = _("{place}: a cell is over the limit of 20,000 characters. Shorten it.")
    return InputError(message.format(place=place))
