"""Sizing the pictures that come with questions."""

from functools import lru_cache
from io import BytesIO

from PIL import Image

_POINTS_PER_PIXEL = 72 / 96


def fitted_size(data: bytes, width: float, height: float) -> tuple[float, float] | None:
    """The size on paper: as on a screen, or less to fit the box. None if it is not a readable picture."""
    pixels = _pixels(data)
    if pixels is None:
        return None
    scale = min(_POINTS_PER_PIXEL, width / pixels[0], height / pixels[1])
    return pixels[0] * scale, pixels[1] * scale


@lru_cache(maxsize=64)
def _pixels(data: bytes) -> tuple[int, int] | None:
    try:
        with Image.open(BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")) as image:
            image.load()
            return image.size
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
