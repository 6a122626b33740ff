"""Storeys and spaces, and which of them each element is in."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from itertools import product as cells_of

from ifc_plomb.ifc.geometry.frames import MALFORMED, Entity
from ifc_plomb.ifc.geometry.shells import Shell
from ifc_plomb.ifc.reading.relations import attribute
from ifc_plomb.ifc.reading.survey import Survey
from ifc_plomb.network.elements import Element, Space, Storey
from ifc_plomb.network.vectors import box_gaps, midpoint
from ifc_plomb.norms.vocabulary import first_found, lexicon
from ifc_plomb.terms import Box, Origin, Point, Role, RoomUse

_USES = ("shaft", "plant", "bathroom", "kitchen", "toilet", "utility", "basement", "common")
_SAME_LEVEL_M = 0.5
_UNDERGROUND_M = -1.5
_MAX_NESTING = 32
_CELL_M = 3.0
_MOST_CELLS = 10_000
# A fixture may hang half in its wall, and a pipe lie in the screed.
_IN_THE_WALL_M = 0.3


class Places:
    """The storeys and spaces of all files, each once."""

    def __init__(self, surveys: list[Survey]) -> None:
        self.storeys: list[Storey] = []
        self.spaces: list[Space] = []
        self._surveys = surveys
        self._place_of: dict[Origin, Storey | Space] = {}
        self._grid: dict[tuple[int, ...], dict[Space, Box]] = defaultdict(dict)
        self._floors: dict[Space, list[list[Point]]] = {}
        for survey in surveys:
            self._read_storeys(survey)
        self.storeys.sort(key=lambda storey: (storey.elevation_m, storey.name))
        self._levels = [storey.elevation_m - 0.001 for storey in self.storeys]
        for survey in surveys:
            for entity in survey.ifc.by_type("IfcSpace"):
                self._read_space(survey, entity)
        self.spaces.sort(key=lambda space: (space.name, space.global_id))

    def _read_storeys(self, survey: Survey) -> None:
        entities = survey.ifc.by_type("IfcBuildingStorey")
        stated = [_stated_elevation_m(entity, survey) for entity in entities]
        placed = [origin[2] if (origin := survey.shapes.origin(entity.id())) else None for entity in entities]
        # Some exporters place every storey at the origin.
        if len(set(placed)) == 1 and len(set(stated)) > 1:
            placed = [None if level is None else level + (placed[0] or 0.0) for level in stated]
        has_ground = any(abs(level) < -_UNDERGROUND_M for level in (*stated, *placed) if level is not None)
        known = list(self.storeys)
        for entity, stated_m, placed_m in zip(entities, stated, placed, strict=True):
            name = attribute(entity, "Name") or attribute(entity, "LongName")
            elevation_m = (stated_m or 0.0) if placed_m is None else placed_m
            storey = min(known, key=lambda other: abs(other.elevation_m - elevation_m), default=None)
            if storey is None or abs(storey.elevation_m - elevation_m) > _SAME_LEVEL_M:
                storey = Storey(global_id=attribute(entity, "GlobalId"), name=name, elevation_m=elevation_m)
                self.storeys.append(storey)
            is_low = (elevation_m if stated_m is None else stated_m) <= _UNDERGROUND_M
            storey.is_basement |= (is_low and has_ground) or "basement" in lexicon("words").find(name)
            self._register(storey, survey, entity)

    def _read_space(self, survey: Survey, entity: Entity) -> None:
        number, title = attribute(entity, "Name"), attribute(entity, "LongName")
        name = title if number in title else f"{number} {title}".strip()
        bounds_m = survey.shapes.bounds(entity.id())
        space = self._twin_of(survey, bounds_m)
        if space is None:
            space = Space(global_id=attribute(entity, "GlobalId"), name=name, bounds_m=bounds_m)
            space.storey = self._storey_around(Origin(survey.file_index, entity.id()))
            space.storey = space.storey or (bounds_m and self._storey_at(midpoint(*bounds_m)))
            self.spaces.append(space)
            self._index(space)
        if space.use is RoomUse.OTHER:
            type_key = survey.relations.type_of.get(entity.id())
            notes = (
                attribute(entity, "Description"),
                attribute(entity, "ObjectType"),
                attribute(survey.ifc.by_id(type_key), "Name") if type_key else "",
            )
            space.use = use_of(title, number, *(() if title else notes))
        self._register(space, survey, entity)

    def _register(self, place: Storey | Space, survey: Survey, entity: Entity) -> None:
        origin = Origin(survey.file_index, entity.id())
        place.origins += (origin,)
        self._place_of[origin] = place

    def _twin_of(self, survey: Survey, bounds_m: Box | None) -> Space | None:
        if bounds_m is None or not survey.file_index:
            return None
        for space in self._grid.get(_cell(midpoint(*bounds_m)), ()):
            corners = zip(space.bounds_m or (), bounds_m, strict=True)
            is_elsewhere = space.origins[-1].file_index != survey.file_index
            if is_elsewhere and all(math.dist(a[:2], b[:2]) < _SAME_LEVEL_M for a, b in corners):
                return space
        return None

    def _index(self, space: Space) -> None:
        if space.bounds_m is not None:
            low, high = space.bounds_m
            first, last = _cell(low, -_IN_THE_WALL_M), _cell(high, _IN_THE_WALL_M)
            spans = [range(a, b + 1) for a, b in zip(first, last, strict=True)]
            if math.prod(map(len, spans)) <= _MOST_CELLS:
                for cell in cells_of(*spans):
                    self._grid[cell][space] = space.bounds_m

    def covering(self, space: Space) -> list[Space]:
        """The larger spaces whose boxes hold the whole of `space`."""
        if space.bounds_m is None:
            return []
        centre = midpoint(*space.bounds_m)
        corners = [(x, y, centre[2]) for x, y, _ in space.bounds_m]
        return [
            other
            for other in self._grid.get(_cell(centre), ())
            if other is not space
            and other.bounds_m
            and other.use is RoomUse.OTHER
            and all(sum(box_gaps(other.bounds_m, (corner, corner))) < 0.1 for corner in corners)
            and not self._misfit(other, centre)[1]
        ]

    def around(self, origin: Origin) -> Iterator[Storey | Space]:
        """The places that the file puts an object in, from the inside out."""
        relations, key = self._surveys[origin.file_index].relations, origin.step_id
        for _ in range(_MAX_NESTING):
            holder = relations.container_of.get(key, relations.whole_of.get(key))
            if holder is None:
                return
            key = holder
            if place := self._place_of.get(Origin(origin.file_index, key)):
                yield place

    def _storey_around(self, origin: Origin) -> Storey | None:
        return next((place for place in self.around(origin) if isinstance(place, Storey)), None)

    def _storey_at(self, point: Point) -> Storey | None:
        return self.storeys[max(bisect_right(self._levels, point[2]) - 1, 0)] if self.storeys else None

    def set_stated_place(self, element: Element) -> None:
        file_index, key = origin = element.origins[0]
        container = self._surveys[file_index].relations.container_of.get(key)
        place = None if container is None else self._place_of.get(Origin(file_index, container))
        place = place or next(self.around(origin), None)
        if isinstance(place, Space):
            element.space, element.storey = place, place.storey
        else:
            element.storey = place

    def complete_place(self, element: Element) -> None:
        """Geometry tells what the file does not: most exporters put elements in a storey only."""
        point = element.position_m
        if element.space is None and len(element.origins) > 1:
            stated = (place for origin in element.origins for place in self.around(origin))
            element.space = next((place for place in stated if isinstance(place, Space)), None)
        if element.space is None and point and self._grid:
            element.space = self._space_at(point, _IN_THE_WALL_M if element.role is Role.FIXTURE else 0.0)
        if element.storey is None:
            element.storey = (element.space and element.space.storey) or (point and self._storey_at(point))

    def _space_at(self, point: Point, margin_m: float) -> Space | None:
        x, y, z = point
        near = [
            space
            for space, ((left, front, bottom), (right, back, top)) in self._grid.get(_cell(point), {}).items()
            if bottom - _IN_THE_WALL_M <= z <= top + _IN_THE_WALL_M
            and left - margin_m <= x <= right + margin_m
            and front - margin_m <= y <= back + margin_m
        ]
        if len(near) < 2:
            return near[0] if near else None
        return min(near, key=lambda space: self._misfit(space, point))

    def _misfit(self, space: Space, point: Point) -> tuple[float, bool, float, str]:
        """Of the spaces whose boxes hold a point, the smallest whose floor does is the room."""
        assert space.bounds_m
        low, high = space.bounds_m
        beside_m, above_m = box_gaps(space.bounds_m, (point, point))
        if space not in self._floors:
            survey, step_id = self._surveys[space.origins[0].file_index], space.origins[0].step_id
            try:
                self._floors[space] = _level_faces(survey.shapes.shells(step_id))
            except MALFORMED:
                self._floors[space] = []
        is_inside = not beside_m and any(_encloses(face, point) for face in self._floors[space])
        area_m2 = (high[0] - low[0]) * (high[1] - low[1])
        return round(above_m, 2), not is_inside, round(area_m2 if is_inside else beside_m, 3), space.global_id


def use_of(*names: str) -> RoomUse:
    """What a room is for, by the first of its names that tells."""
    return RoomUse(next((use for name in names if (use := first_found("rooms", name, _USES))), "other"))


def _stated_elevation_m(storey: Entity, survey: Survey) -> float | None:
    value = storey.get_argument(9)
    return value * survey.units.length_m if isinstance(value, float) and math.isfinite(value) else None


def _cell(point: Point, shift_m: float = 0.0) -> tuple[int, ...]:
    x, y, z = point
    return (int((x + shift_m) // _CELL_M), int((y + shift_m) // _CELL_M), int((z + shift_m) // _CELL_M))


def _level_faces(shells: list[Shell]) -> list[list[Point]]:
    faces = []
    for shell in shells:
        points = [(x, y, z) for x, y, z in shell.vertices.tolist()]
        for face in shell.faces:
            corners = [points[index] for index in face]
            if max(z for *_, z in corners) - min(z for *_, z in corners) < 0.01:
                faces.append(corners)
    return faces


def _encloses(polygon: list[Point], point: Point) -> bool:
    x, y, _ = point
    crossings = sum(
        (a[1] > y) != (b[1] > y) and x < a[0] + (y - a[1]) * (b[0] - a[0]) / (b[1] - a[1])
        for a, b in zip(polygon, [*polygon[1:], polygon[0]], strict=True)
    )
    return crossings % 2 == 1
