"""Which dwelling each space belongs to."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.reading.names import NameMap
from ifc_plomb.ifc.reading.relations import attribute
from ifc_plomb.ifc.reading.spatial import Places
from ifc_plomb.ifc.reading.survey import Survey
from ifc_plomb.network.elements import Element, Space
from ifc_plomb.norms.vocabulary import lexicon
from ifc_plomb.terms import RoomUse

Grouping = dict[Space, str]

# The kind of flat may stand before its number: `Logement T3 n°12`.
_WORD_AND_NUMBER = re.compile(
    r"([^\W\d_]{2,})[\s._:#-]*(?:[TF]\d[\s._-]+(?=n[°o]|[A-Z]?\d))?(?:n[°o]\.?\s*)?"
    r"((?:[A-Z]{1,2}[.-]?)?\d+(?:[.-]\d+)*[A-Za-z]?|[A-Z])(?![^\W_])"
)
# From the longest part of a room's number to the shortest: `A101.3`, `A101 SdB`, `A101`.
_CODES = (
    re.compile(r"(\w*\d\w*(?:[./-]\w+)*)[./-]\w+"),
    re.compile(r"([A-Za-z]{0,3}[.-]?\d+)"),
    re.compile(r"([A-Za-z]{1,2}\d*)[.-]?\d\d"),
    re.compile(r"([A-Za-z]{1,2})[.-]?\d"),
    # `Lot 12 Cuisine`, `T3-01 Cuisine`, and at the end of the name, `Cuisine A101`.
    re.compile(r"([^\W\d_]{1,8}\d?[ ._-]?\d+)"),
    re.compile(r".*?((?<![^\W_])[A-Za-z]{0,3}[.-]?\d+(?:[.-]\d+)*[A-Za-z]?)\W*$"),
)
_LAST_NUMBER = re.compile(r"(?<=\d)[.-]\d+$")
_ZONE_CLASSES = ("IfcZone", "IfcSpatialZone", "IfcGroup")
_SHARED = (RoomUse.SHAFT, RoomUse.COMMON)
_MAX_ZONE_NESTING = 4


def assign_dwellings(places: Places, surveys: list[Survey], building: str) -> str | None:
    """Set the spaces' dwellings. Returns `names` or `rooms` if they were deduced from those."""
    spaces = places.spaces
    zones = {space: list(_zones(space, surveys)) for space in spaces}
    sizes = Counter(attribute(zone, "Name") for around in zones.values() for zone in around)
    for space in spaces:
        zones[space].sort(key=lambda zone: (sizes[attribute(zone, "Name")], attribute(zone, "Name")))
        space.dwelling = _stated(space, zones[space], places, surveys) or _in_name(space.name)
    _drop_room_numbers(spaces)
    _split_crowded(spaces)
    if any(space.dwelling for space in spaces):
        for space in spaces:
            # A dwelling may be drawn as one space over all its rooms.
            covering = places.covering(space) if space.use not in _SHARED and not space.dwelling else ()
            space.dwelling = next((whole.dwelling for whole in covering if whole.dwelling), space.dwelling)
        return None
    # Offices and schools have a kitchen and a shower too.
    is_workplace = any("workplace" in lexicon("words").find(space.name) for space in spaces)
    guesses: list[tuple[str, Callable[[Space], str | None]]] = [
        ("rooms", lambda space: None if is_workplace else building or "1"),
        ("names", lambda space: attribute(zones[space][0], "Name") if zones[space] else None),
        *(("names", _code_reader(code)) for code in _CODES),
        ("rooms", lambda space: space.storey.name if space.storey and not is_workplace else None),
    ]
    for basis, key_of in guesses:
        if grouping := _homes({space: key for space in spaces if (key := key_of(space))}, spaces):
            for space, name in grouping.items():
                space.dwelling = name
            return basis
    return None


def _drop_room_numbers(spaces: list[Space]) -> None:
    """`Appt 1-02` is a flat, or else the second room of flat 1."""
    named = {space: space.dwelling for space in spaces if space.dwelling}
    if not _homes(named, spaces):
        shortened = {space: _LAST_NUMBER.sub("", name) for space, name in named.items()}
        for space, name in _homes(shortened, spaces).items():
            space.dwelling = name


def _split_crowded(spaces: list[Space]) -> None:
    """A name over several kitchens and bathrooms is that of a block, or of a flat on each storey."""
    groups: dict[str, list[Space]] = defaultdict(list)
    for space in spaces:
        if space.dwelling:
            groups[space.dwelling].append(space)
    for name, rooms in groups.items():
        uses = Counter(room.use for room in rooms)
        if min(uses[RoomUse.KITCHEN], uses[RoomUse.BATHROOM]) > 1:
            flats = _homes({room: f"{name} ({room.storey.name})" for room in rooms if room.storey}, rooms)
            for room in rooms:
                room.dwelling = flats.get(room)


def chosen_dwelling(chosen: NameMap[str], *things: Element | Space | None) -> str | None:
    """The dwelling that the settings give to the first of `things`, or else to its storey."""
    present = [thing for thing in things if thing is not None]
    for thing in (*present, present[0].storey):
        if thing and (name := chosen.get(thing.global_id, thing.name, *thing.name.split(" ", 1))):
            return name
    return None


def _code_reader(code: re.Pattern[str]) -> Callable[[Space], str | None]:
    return lambda space: match[1] if (match := code.match(space.name[:60])) else None


def _homes(grouping: Grouping, spaces: list[Space]) -> Grouping:
    """The groups that hold a kitchen, provided that each is one home and no kitchen is left over."""
    uses: dict[str, list[RoomUse]] = defaultdict(list)
    for space, key in grouping.items():
        uses[key].append(space.use)
    homes = {key for key, rooms in uses.items() if rooms.count(RoomUse.KITCHEN) == 1 and _is_a_home(rooms)}
    if len(homes) != sum(space.use is RoomUse.KITCHEN for space in spaces):
        return {}
    return {space: key for space, key in grouping.items() if key in homes and space.use not in _SHARED}


def _is_a_home(rooms: list[RoomUse]) -> bool:
    return 1 <= rooms.count(RoomUse.BATHROOM) <= 3 and rooms.count(RoomUse.TOILET) <= 3 and len(rooms) <= 30


def _stated(space: Space, zones: list[Entity], places: Places, surveys: list[Survey]) -> str | None:
    names = [
        attribute(zone, "Name") or attribute(zone, "GlobalId")
        for zone in zones
        if any(
            _says_dwelling(attribute(zone, key)) for key in ("Name", "LongName", "ObjectType", "Description")
        )
    ]
    if names:
        return min(names, key=lambda name: not _in_name(name))
    for origin in space.origins:
        if name := surveys[origin.file_index].properties.own(origin.step_id).get("dwelling"):
            return str(name)
    around = (place for place in places.around(space.origins[0]) if isinstance(place, Space))
    return next((place.name for place in around if _says_dwelling(place.name)), None)


def _zones(space: Space, surveys: list[Survey]) -> Iterator[Entity]:
    for origin in space.origins:
        survey, keys = surveys[origin.file_index], [origin.step_id]
        for _ in range(_MAX_ZONE_NESTING):
            groups = (survey.ifc.by_id(g) for key in keys for g in survey.relations.groups_of.get(key, ()))
            zones = [group for group in groups if group.is_a() in _ZONE_CLASSES]
            yield from zones
            keys = list({zone.id() for zone in zones})


def _says_dwelling(name: str) -> bool:
    return "dwelling" in lexicon("words").find(name)


def _in_name(name: str) -> str | None:
    """`Appt 12` in `Appt 12 - SdB`, and `Maison A Appt 2` in `Maison A - Appt 2 - SdB`."""
    found = []
    for start in re.finditer(r"(?<![^\W\d_])[^\W\d_]", name[:200]):
        match = _WORD_AND_NUMBER.match(name, start.start())
        if match and "dwelling" in lexicon("words").whole(match[1]):
            found.append(match[0])
    return " ".join(found) or None
