"""Pictures of questions, from a file beside the bank or from inside it."""

import base64
import io
import warnings
from collections.abc import Callable, Sequence
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote

from examadmin.domain.banks.questions import Picture
from examadmin.i18n import _

MAX_PICTURE_MB = 5
_KEPT = ["PNG", "JPEG", "GIF"]
_CONVERTED = ["BMP", "TIFF", "WEBP"]


class PictureError(Exception):
    def __init__(self, name: str, cause: str) -> None:
        super().__init__(_("The picture “{name}” is not imported: {cause}").format(name=name, cause=cause))


def picture_from_bytes(name: str, data: bytes) -> Picture:
    """Decodes it once here, so that printing a paper cannot fail on it later."""
    from PIL import Image

    name = PureWindowsPath(name).name or "picture"
    if len(data) > MAX_PICTURE_MB * 2**20:
        raise _too_large(name)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(data), formats=_KEPT + _CONVERTED)
        if image.width * image.height > 40_000_000:
            raise PictureError(name, _("it has over 40 million pixels. Make it smaller."))
        image.load()
        if image.format in _KEPT:
            return Picture(name, data)
        converted = io.BytesIO()
        image.convert("RGB").save(converted, "PNG")
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise PictureError(name, _("it is damaged or of an unknown kind. Save it as PNG or JPEG.")) from error
    return Picture(f"{Path(name).stem}.png", converted.getvalue())


def _too_large(name: str) -> PictureError:
    return PictureError(name, _("it is over {size} MB. Make it smaller.").format(size=MAX_PICTURE_MB))


def picture_from_base64(name: str, text: str) -> Picture:
    try:
        data = base64.b64decode(text)
    except ValueError:
        data = b""
    return picture_from_bytes(name, data)


def linked_picture(link: str, folder: Path | None, name: str = "") -> Picture:
    """A `data:` address, or a file in `folder` or below it; nothing else is ever opened."""
    if link.startswith("data:"):
        return picture_from_base64(name or "picture", link.partition(",")[2])
    absent = PictureError(link, _("there is no such file in the folder of the question file."))
    if folder is None or PureWindowsPath(unquote(link)).anchor:
        raise absent
    try:
        path = (folder / unquote(link).replace("\\", "/")).resolve()
        if not path.is_relative_to(folder.resolve()) or not path.is_file():
            raise absent
        if path.stat().st_size > MAX_PICTURE_MB * 2**20:
            raise _too_large(link)
        return picture_from_bytes(path.name, path.read_bytes())
    except (OSError, ValueError, RuntimeError) as error:
        raise absent from error


def only_picture(pictures: Sequence[Picture], warn: Callable[[str], None]) -> Picture | None:
    if len(pictures) > 1:
        warn(_("A question holds one picture, so only the first is kept. Join them into one."))
    return pictures[0] if pictures else None
