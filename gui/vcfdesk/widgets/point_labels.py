"""Places for the labels of a few points on a falling curve, so that no label covers another."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF

_GAP_PX = 7
_MOST_STACKED = 3


class Labelled(NamedTuple):
    point: QPointF
    size: QSizeF  # of its label
    prefers_above: bool


def _places_for(labelled: Labelled) -> Iterator[QRectF]:
    """The curve falls, so there is room above it to the right and below it to the left."""
    point, size, prefers_above = labelled
    for stacked in range(_MOST_STACKED):
        shift = stacked * size.height()
        above = QRectF(point + QPointF(_GAP_PX, -size.height() - shift), size)
        below = QRectF(point + QPointF(-_GAP_PX - size.width(), shift), size)
        yield from (above, below) if prefers_above else (below, above)


def _moved_into(frame: QRectF, place: QRectF) -> QRectF:
    left = min(max(place.left(), frame.left()), frame.right() - place.width())
    top = min(max(place.top(), frame.top()), frame.bottom() - place.height())
    return QRectF(QPointF(left, top), place.size())


def place_labels(points: Iterable[Labelled], frame: QRectF) -> list[QRectF]:
    """Earlier points have the first choice."""
    taken: list[QRectF] = []
    for labelled in points:
        places = list(_places_for(labelled))
        within = [place for place in places if frame.contains(place)] + [_moved_into(frame, each) for each in places]
        taken.append(next((place for place in within if not any(map(place.intersects, taken))), within[0]))
    return taken
