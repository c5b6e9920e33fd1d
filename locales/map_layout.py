"""Lays a scene out on a sheet, in the projection of web maps, so that a tile server fits it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from rich.cells import cell_len

from domain.events import Location
from domain.feed_alerts.geography import KM_A_DEGREE
from domain.maps import Pin, Scene, Zone
from locales import gazetteer
from locales.writer import Writer

WIDTH, HEIGHT, MARGIN, TILE = 480, 340, 44, 256
CLOSEST_AT_FIRST, CLOSEST, FARTHEST = 8.5, 15, 0  # zoom levels
MOST_DOTS, MOST_NAMES = 300, 16
_CELL, _LINE, _PIN = 6.8, 15, 14  # pixels
_GAPS = (2, 16)  # from a town to its name; the second is for one that lies under a pin
_SCALES_KM = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000)

Point = tuple[float, float]
Box = tuple[float, float, float, float]  # left, top, right, bottom


def _projected(latitude: float, longitude: float) -> Point:
    """On a world of size one."""
    sine = math.sin(math.radians(min(max(latitude, -85), 85)))
    return longitude / 360 + 0.5, 0.5 - math.atanh(sine) / (2 * math.pi)


@dataclass(frozen=True)
class View:
    centre: Point
    zoom: float

    @classmethod
    def around(cls, scene: Scene, closer: int) -> "View":
        """An alert's area can be half an ocean, so it counts only where there are no pins."""
        places = [(e.at.latitude, e.at.longitude) for e in scene.pins]
        places = places or [each for zone in scene.zones for each in _outline(zone)]
        towns = gazetteer.towns(scene.countries)[:MOST_DOTS]
        places = places or [(each.at.latitude, each.at.longitude) for each in towns]
        first, *others = [_projected(*each) for each in places]
        xs = [first[0], *(_nearest_turn(x, first[0]) for x, _y in others)]
        ys = [first[1], *(y for _x, y in others)]
        share = max(
            (max(xs) - min(xs)) / (WIDTH - 2 * MARGIN), (max(ys) - min(ys)) / (HEIGHT - 2 * MARGIN)
        )
        closest = CLOSEST_AT_FIRST if len(set(places)) == 1 else CLOSEST - 2
        zoom = min(-math.log2(share * TILE), closest) if share else closest
        centre = ((max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2)
        return cls(centre, min(max(zoom + closer, FARTHEST), CLOSEST))

    @property
    def world(self) -> float:
        return float(TILE * 2**self.zoom)

    def point(self, latitude: float, longitude: float) -> Point:
        x, y = _projected(latitude, longitude)
        across = (_nearest_turn(x, self.centre[0]) - self.centre[0]) * self.world
        return round(WIDTH / 2 + across, 1), round(
            HEIGHT / 2 + (y - self.centre[1]) * self.world, 1
        )

    def of(self, place: Location) -> Point:
        return self.point(place.latitude, place.longitude)

    def scale(self) -> tuple[int, float]:
        """A round number of kilometres, and its length in the middle of the sheet."""
        squeeze = 1 / math.cosh((0.5 - self.centre[1]) * 2 * math.pi)
        pixels = self.world / (360 * KM_A_DEGREE * squeeze)
        km = max((each for each in _SCALES_KM if each * pixels <= WIDTH / 4), default=1)
        return km, round(km * pixels, 1)

    def tiles(self, address: str) -> Iterator[tuple[str, Point, float]]:
        """Each with its corner and its size."""
        level = math.ceil(self.zoom)
        count, size = 2**level, self.world / 2**level
        left = self.centre[0] * self.world - WIDTH / 2
        top = self.centre[1] * self.world - HEIGHT / 2
        for x in range(math.floor(left / size), math.ceil((left + WIDTH) / size)):
            for y in range(max(int(top / size), 0), min(math.ceil((top + HEIGHT) / size), count)):
                url = address.replace("{z}", str(level)).replace("{x}", str(x % count))
                yield url.replace("{y}", str(y)), (x * size - left, y * size - top), size


def _nearest_turn(x: float, to: float) -> float:
    """Across the date line, where that is shorter."""
    return x - round(x - to)


def _rings(zone: Zone) -> Iterator[list[Point]]:
    yield from map(list, zone.area.polygons)
    for circle in zone.area.circles:
        north = max(circle.km, 3) / KM_A_DEGREE
        east = north / max(math.cos(math.radians(circle.latitude)), 0.1)
        angles = (math.radians(each) for each in range(0, 360, 10))
        yield [
            (circle.latitude + north * math.sin(each), circle.longitude + east * math.cos(each))
            for each in angles
        ]


def _outline(zone: Zone) -> list[Point]:
    return [each for ring in _rings(zone) for each in ring]


@dataclass
class Sheet:
    view: View
    pins: list[tuple[Pin, Point]] = field(default_factory=list)
    outlines: list[tuple[Zone, str]] = field(default_factory=list)  # as the points of a polygon
    dots: list[Point] = field(default_factory=list)
    labels: list[tuple[str, Point, bool]] = field(default_factory=list)  # and whether it is bold
    _taken: list[Box] = field(default_factory=lambda: [(0, HEIGHT - 30, WIDTH, HEIGHT)])

    def label(self, text: str, beside: Point, gap: float, *, is_bold: bool) -> bool:
        """Says whether there was room for it on any side."""
        x, y = beside
        half = cell_len(text) * _CELL * (1.1 if is_bold else 0.9) / 2
        above = gap + _LINE / 2 + 1
        for at in (
            (x + gap + half + 2, y),
            (x - gap - half - 2, y),
            (x, y - above),
            (x, y + above),
        ):
            box = (at[0] - half, at[1] - _LINE / 2, at[0] + half, at[1] + _LINE / 2)
            if _is_inside(box[:2]) and _is_inside(box[2:]) and not self._is_taken(box):
                self._taken.append(box)
                self.labels.append((text, (round(at[0], 1), round(at[1], 1)), is_bold))
                return True
        return False

    def pin(self, pin: Pin) -> None:
        """One that would hide another is moved aside."""
        x, y = self.view.of(pin.at)
        if not _is_inside((x, y)):
            return
        aside = ((x + across * _PIN * 2, y + down * _PIN * 2) for across, down in _ASIDE)
        x, y = next((each for each in aside if not self._is_taken(_box(each, _PIN - 4))), (x, y))
        self._taken.append(_box((x, y), _PIN))
        self.pins.append((pin, (x, y)))

    def _is_taken(self, box: Box) -> bool:
        return any(
            box[0] < right and left < box[2] and box[1] < bottom and top < box[3]
            for left, top, right, bottom in self._taken
        )


_ASIDE = ((0, 0), (0, 1), (0, -1), (1, 0), (-1, 0))


def _box(centre: Point, reach: float) -> Box:
    return centre[0] - reach, centre[1] - reach, centre[0] + reach, centre[1] + reach


def _is_inside(point: Point) -> bool:
    return 0 <= point[0] <= WIDTH and 0 <= point[1] <= HEIGHT


def lay_out(scene: Scene, writer: Writer, closer: int = 0) -> Sheet:
    """What matters most takes its place first, and a name that has no room is left out."""
    sheet = Sheet(View.around(scene, closer))
    for pin in sorted(scene.pins, key=lambda each: each.symbol.rank):
        sheet.pin(pin)
    for pin, point in sheet.pins:
        sheet.label(writer.text(pin.label), point, _PIN, is_bold=True)
    for zone in scene.zones:
        _add_zone(sheet, zone, writer)
    _add_towns(sheet, scene, writer)
    return sheet


def _add_zone(sheet: Sheet, zone: Zone, writer: Writer) -> None:
    for ring in _rings(zone):
        points = " ".join("{},{}".format(*sheet.view.point(*each)) for each in ring)
        sheet.outlines.append((zone, points))
    if centre := zone.area.centre:
        sheet.label(writer.text(zone.label), sheet.view.of(centre), 0, is_bold=True)


def _add_towns(sheet: Sheet, scene: Scene, writer: Writer) -> None:
    named: set[str] = set()
    for town in gazetteer.towns(scene.countries):
        if len(sheet.dots) == MOST_DOTS:
            return
        if _is_inside(point := sheet.view.of(town.at)):
            sheet.dots.append(point)
            name = writer.text(town.name)
            is_wanted = len(named) < MOST_NAMES and name not in named
            if is_wanted and any(sheet.label(name, point, gap, is_bold=False) for gap in _GAPS):
                named.add(name)
