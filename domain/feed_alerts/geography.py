"""Distances and overlaps, good to a few kilometres, also across the date line."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from domain.events import Location
from domain.value import Value

EARTH_RADIUS_KM = 6371.0
KM_A_DEGREE = math.pi * EARTH_RADIUS_KM / 180

Point = tuple[float, float]  # latitude, longitude
Ring = Sequence[Point]


class Circle(Location):
    km: float = 0


class Area(Value):
    circles: tuple[Circle, ...] = ()
    polygons: tuple[tuple[Point, ...], ...] = ()

    @property
    def is_known(self) -> bool:
        return bool(self.circles or self.polygons)

    def meets(self, other: "Area") -> bool:
        return (
            any(self.km_from(each) <= each.km for each in other.circles)
            or any(other.km_from(each) <= each.km for each in self.circles)
            or any(_overlap(one, two) for one in self.polygons for two in other.polygons)
        )

    def km_from(self, place: Location) -> float:
        """Zero inside it."""
        point = (place.latitude, place.longitude)
        distances = [max(km_between(place, each) - each.km, 0) for each in self.circles]
        distances += [_km_to_ring(point, each) for each in self.polygons]
        return min(distances, default=math.inf)

    @property
    def centre(self) -> Location | None:
        if self.circles:
            return Location(latitude=self.circles[0].latitude, longitude=self.circles[0].longitude)
        if not self.polygons:
            return None
        ring = _unwrapped(self.polygons[0], self.polygons[0][0][1])
        latitude, longitude = ((min(each) + max(each)) / 2 for each in zip(*ring, strict=True))
        return Location(latitude=latitude, longitude=_turned(longitude))


def km_between(one: Location, other: Location) -> float:
    north, south = math.radians(one.latitude), math.radians(other.latitude)
    across = math.radians(one.longitude - other.longitude)
    haversine = math.sin((north - south) / 2) ** 2
    haversine += math.cos(north) * math.cos(south) * math.sin(across / 2) ** 2
    return 2 * EARTH_RADIUS_KM * math.asin(min(math.sqrt(haversine), 1))


def _turned(degrees: float) -> float:
    return (degrees + 180) % 360 - 180


def _unwrapped(ring: Ring, near: float) -> list[Point]:
    """Closed, with no jump at the date line, and on the turn of the globe nearest to `near`."""
    points = [ring[0]]
    for latitude, longitude in (*ring[1:], ring[0]):
        points.append((latitude, points[-1][1] + _turned(longitude - points[-1][1])))
    middle = (min(each[1] for each in points) + max(each[1] for each in points)) / 2
    shift = 360 * round((near - middle) / 360)
    return [(latitude, longitude + shift) for latitude, longitude in points]


def _contains(ring: Ring, point: Point) -> bool:
    y, x = point
    crossings = sum(
        (y1 > y) != (y2 > y) and x < x1 + (y - y1) * (x2 - x1) / (y2 - y1)
        for (y1, x1), (y2, x2) in pairwise(_unwrapped(ring, x))
    )
    return crossings % 2 == 1


def _km_to_ring(point: Point, ring: Ring) -> float:
    return 0 if _contains(ring, point) else min(_km_to_edges(point, ring))


def _km_to_edges(point: Point, ring: Ring) -> Iterator[float]:
    """On a flat map centred on the point."""
    squeeze = math.cos(math.radians(point[0]))
    flat = [complex((x - point[1]) * squeeze, y - point[0]) for y, x in _unwrapped(ring, point[1])]
    for start, end in pairwise(flat):
        along = min(max((-start / (end - start)).real, 0), 1) if end != start else 0
        yield abs(start + along * (end - start)) * KM_A_DEGREE


def _overlap(one: Ring, other: Ring) -> bool:
    if _contains(one, other[0]) or _contains(other, one[0]):
        return True
    edges, other_edges = (list(pairwise(_unwrapped(each, one[0][1]))) for each in (one, other))
    return any(_splits(a, b) and _splits(b, a) for a in edges for b in other_edges)


def _splits(line: tuple[Point, Point], ends: tuple[Point, Point]) -> bool:
    (y1, x1), (y2, x2) = line
    one, other = ((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1) > 0 for y, x in ends)
    return one != other
