"""The geometry of a tank's picture, in millimetres from its top left corner."""

from collections.abc import Sequence
from dataclasses import dataclass

from watertable.model.tables.rules import Action, Band
from watertable.outputs.pamphlet.drawing import spread
from watertable.outputs.pamphlet.levels import Level, Ruler

TAG_HEIGHT = 5.6
_LEFT, _RIGHT, WIDTH = 3.0, 20.0, 28.0
_INSET = TAG_HEIGHT / 2


@dataclass(frozen=True)
class Tag:
    """The name of a line, beside the tank."""

    level: Level
    is_fill: bool
    top: str
    """A CSS percentage, so that the picture may stretch on a narrow screen."""


@dataclass(frozen=True)
class Drawing:
    """Each text is an SVG path."""

    width: float
    height: float
    wall: str
    open_top: str
    """Dashes, where the tank goes on above the picture."""
    stripes: str
    dots: str
    waves: str
    lines: str
    leaders: str
    arrows: str
    tags: tuple[Tag, ...]


def draw_tank(
    bands: Sequence[Band], ruler: Ruler, top: float, *, whole: bool, height: float
) -> Drawing:
    """Bands at their true heights up to `top` litres, each with an arrow to its label.

    The labels share `height` equally. `whole` says that `top` is the brim.
    """
    floor, brim = height - 1.0, _INSET

    def y(litres: float | None) -> float:
        share = 1.0 if litres is None else min(ruler.height(litres) / ruler.height(top), 1.0)
        return floor - (floor - brim) * share

    patterns: dict[Action, str] = {"empty": "", "top_up": "", "leave": ""}
    arrows = ""
    for index, band in enumerate(reversed(bands)):
        upper, lower = y(band.end), y(band.start)
        patterns[band.action] += _PATTERNS[band.action](upper, lower)
        middle, label = (upper + lower) / 2, height * (index + 0.5) / len(bands)
        arrows += _path(
            (_RIGHT, middle), (_RIGHT + 1.5, middle), (WIDTH - 3.5, label), (WIDTH - 0.5, label)
        )
        arrows += _path((WIDTH - 2, label - 1.3), (WIDTH - 0.5, label), (WIDTH - 2, label + 1.3))
    fills = {band.fill_to for band in bands}
    edges = {top, *(band.start for band in bands)}  # a line across means that the advice changes
    marks = sorted(marks_in(bands), reverse=True)
    places = spread([y(mark) for mark in marks], TAG_HEIGHT, _INSET, height - _INSET)
    rim = brim - 1.2 if whole else brim + 1
    return Drawing(
        WIDTH,
        height,
        wall=_path((_LEFT, rim), (_LEFT, floor), (_RIGHT, floor), (_RIGHT, rim)),
        open_top="" if whole else "".join(_path((x, rim), (x, 0)) for x in (_LEFT, _RIGHT)),
        stripes=patterns["empty"],
        dots=patterns["top_up"],
        waves=patterns["leave"],
        lines="".join(
            _path((_LEFT, y(m)), (_RIGHT if m in edges else _LEFT + 2, y(m))) for m in marks
        ),
        leaders="".join(_path((0, at), (_LEFT, y(m))) for m, at in zip(marks, places, strict=True)),
        arrows=arrows,
        tags=tuple(
            Tag(ruler.level(mark), mark in fills, f"{100 * at / height:.2f}%")
            for mark, at in zip(marks, places, strict=True)
        ),
    )


def marks_in(bands: Sequence[Band]) -> set[float]:
    """Return the levels at which these bands start, or to which they fill."""
    return {level for band in bands for level in (band.start, band.fill_to) if level}


def _path(*points: tuple[float, float]) -> str:
    return "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in points)


def _rows(upper: float, lower: float, apart: float) -> list[float]:
    count = max(1, round((lower - upper) / apart))
    return [upper + (lower - upper) * (row + 0.5) / count for row in range(count)]


def _stripes(upper: float, lower: float) -> str:
    path, depth = "", lower - upper
    for step in range(1, int((_RIGHT - _LEFT + depth) / 2.4) + 1):
        reach = 2.4 * step
        start = _LEFT + max(reach - depth, 0), upper + min(reach, depth)
        end = min(_LEFT + reach, _RIGHT), upper + max(reach - (_RIGHT - _LEFT), 0)
        path += _path(start, end)
    return path


def _dots(upper: float, lower: float) -> str:
    """Lines, which the template strokes with round dashes."""
    rows = enumerate(_rows(upper, lower, 2.6))
    return "".join(_path((_LEFT + 1.7 + 1.7 * (i % 2), y), (_RIGHT - 1, y)) for i, y in rows)


def _waves(upper: float, lower: float) -> str:
    half = (_RIGHT - _LEFT) / 6
    wave = f"q{half / 2:.2f} -1 {half:.2f} 0" + f"t{half:.2f} 0" * 5
    return "".join(f"M{_LEFT} {y:.2f}{wave}" for y in _rows(upper, lower, 3.6))


_PATTERNS = {"empty": _stripes, "top_up": _dots, "leave": _waves}
