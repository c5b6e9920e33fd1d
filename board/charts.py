"""A figure over time, as the coordinates of a small SVG. It starts from zero."""

from dataclasses import dataclass
from datetime import datetime

WIDTH, HEIGHT, MARGIN = 240, 64, 6


@dataclass(frozen=True)
class Chart:
    dots: list[tuple[float, float]]
    line: str
    area: str


def steps(points: list[tuple[datetime, int]], until: datetime) -> Chart:
    """A figure holds until the next one replaces it, so the line is level between them."""
    start = points[0][0]
    seconds = max((until - start).total_seconds(), 1)
    highest = max(value for _at, value in points) or 1
    dots = [
        (
            round(
                MARGIN + (WIDTH - 2 * MARGIN) * min((at - start).total_seconds() / seconds, 1), 1
            ),
            round(HEIGHT - MARGIN - (HEIGHT - 2 * MARGIN) * value / highest, 1),
        )
        for at, value in points
    ]
    first_x, first_y = dots[0]
    turns = "".join(f" H{x} V{y}" for x, y in dots[1:])
    line = f"M{first_x} {first_y}{turns} H{WIDTH - MARGIN}"
    return Chart(dots, line, f"{line} V{HEIGHT - MARGIN} H{first_x} Z")
