"""The parts of one file, and the joints that its ports state."""

import sys
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.geometry.shapes import Shapes
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.reading.names import NameMap
from ifc_plomb.ifc.reading.pipes import material_in, measure_pipe
from ifc_plomb.ifc.reading.properties import Properties, number
from ifc_plomb.ifc.reading.recognise import Identity, identity_of
from ifc_plomb.ifc.reading.relations import Relations, text
from ifc_plomb.ifc.reading.services import Service, service_of
from ifc_plomb.ifc.reading.sorts import Sort, Sorts
from ifc_plomb.ifc.reading.systems import Systems, chosen_service
from ifc_plomb.network.assembly.draft import BY_SETTINGS, OUR_SERVICES, WATER, Joint, Part, Port
from ifc_plomb.network.elements import Element
from ifc_plomb.settings.model import IGNORE, ModelSettings
from ifc_plomb.terms import Kind, Medium, Origin, Role

_CLASSES = ("IfcDistributionElement", "IfcBuildingElementProxy", "IfcFurnishingElement")
_LOOSE_CLASSES = ("IfcBuildingElementProxy", "IfcFurni")
_FIXTURE_SIZES_M = (0.045, 5.0)
_RAIN_KINDS = (Kind.GUTTER, Kind.ROOF_OUTLET)
_NOT_FOR_WATER = frozenset({"CABLE", "CABLECARRIER", "DUCT", "WIRELESS"})
_NEVER_PIPED = frozenset({"electrical", "accessory", BY_SETTINGS})


@dataclass(slots=True)
class Mappings:
    """The settings that name objects, shared by all files."""

    kinds: NameMap[str]
    media: NameMap[str]
    ignore: NameMap[bool]
    lengths: NameMap[float]
    length_property: str | None

    @classmethod
    def of(cls, settings: ModelSettings) -> "Mappings":
        return cls(
            NameMap("model.kinds", settings.kinds),
            NameMap("model.media", settings.media),
            NameMap("model.ignore", dict.fromkeys(settings.ignore, True)),
            NameMap("model.lengths", settings.lengths_m),
            settings.length_property,
        )


class Survey:
    def __init__(self, model: ModelFile, file_index: int, mappings: Mappings) -> None:
        self.ifc = ifc = model.ifc
        self.file_index = file_index
        self.relations = Relations(model)
        self.shapes = Shapes(model)
        self.units = self.shapes.units
        self.properties = Properties(ifc, self.relations, self.units, mappings.length_property)
        self.parts: dict[int, Part] = {}
        self.ignored: Counter[str] = Counter()
        self.accessories: list[Element] = []
        self.self_joined: list[Part] = []
        self._mappings = mappings
        self._names_objects = bool(mappings.kinds or mappings.ignore)
        self._sorts = Sorts(ifc, self.relations)
        self._systems = Systems(ifc, self.relations, mappings.media)
        self._ports: dict[int, tuple[Part, Port]] = {}
        for ifc_class in _CLASSES:
            for product in ifc.by_type(ifc_class):
                self._read(product)
        for assembly in ifc.by_type("IfcElementAssembly"):
            if assembly.get_argument(6) is not None:
                self._read(assembly)
        self._join()

    def _read(self, product: Entity) -> None:
        key, global_id, name = product.id(), text(product.get_argument(0)), text(product.get_argument(2))
        port_keys, system = self.relations.ports_of.pop(key, ()), self._systems.of(key)
        sort = self._sorts.of(product, key, name, bool(port_keys) or system[0].name in OUR_SERVICES)
        chosen = self._chosen(global_id, name, *sort.clues.names[1:]) if self._names_objects else None
        role, kind, left_as, piece, is_vague, is_doubtful = chosen or sort.identity
        if role is None and left_as is None:
            return
        element = Element(
            id=global_id,
            global_id=global_id,
            name=sys.intern(name),
            role=role or Role.DEVICE,
            kind=kind,
            type_name=sort.type_name,
            ifc_class=sort.ifc_class,
            origins=(Origin(self.file_index, key),),
        )
        if left_as and not self._leave(element, left_as, sort.clues.type_class, bool(port_keys)):
            return
        part = self.parts[key] = Part(
            element,
            self.shapes,
            key,
            foreign=left_as,
            is_doubtful=is_doubtful,
            piece=piece,
            is_vague=is_vague,
        )
        if not left_as:
            self._measure(part, key, sort)
        if role is Role.FIXTURE and not piece:
            self._doubt_size(part)
        self._read_service(part, sort, *system)
        if port_keys:
            self._read_ports(part, port_keys)

    def _doubt_size(self, fixture: Part) -> None:
        """A washer may be a ring of steel, and a basin a pond."""
        if fixture.element.ifc_class.startswith(_LOOSE_CLASSES) and (body := fixture.body):
            fixture.is_doubtful |= not _FIXTURE_SIZES_M[0] < 2 * max(body.half_sizes_m) < _FIXTURE_SIZES_M[1]

    def _leave(self, element: Element, trade: str, type_class: str, has_ports: bool) -> bool:
        """Count an object that is not ours. Returns whether pipes may end at it, as they do at a radiator."""
        self.ignored[trade] += 1
        if trade == "accessory" and "Sanitary" in element.ifc_class + type_class:
            self.accessories.append(element)
        is_duct = element.ifc_class.endswith(("Segment", "Fitting"))
        return trade not in _NEVER_PIPED and (has_ports or not is_duct)

    def _chosen(self, global_id: str, *names: str) -> Identity | None:
        """What the settings say that an object is."""
        chosen = self._mappings.kinds.get(global_id, *names)
        if self._mappings.ignore.get(global_id, *names) or chosen == IGNORE:
            return Identity(left_as=BY_SETTINGS)
        return None if chosen is None else identity_of(chosen)

    def _measure(self, part: Part, key: int, sort: Sort) -> None:
        element = part.element
        own, inherited = self.properties.own(key), self.properties.inherited(key)
        stated = inherited | own if inherited and own else inherited or own
        if part.is_pipe or element.role is Role.FITTING:
            element.material = sort.material
            if "material" in stated:
                element.material = material_in((*sort.materials, str(stated["material"])), sort.clues.names)
        if part.is_pipe:
            measure_pipe(element, self.shapes.tube(key), own, inherited)
            length_m = self._mappings.lengths.get(element.global_id, element.name, element.type_name)
            element.length_m = element.length_m if length_m is None else length_m
            for covering in self.relations.coverings_of.get(key, ()):
                element.insulation_m = self._thickness_m(covering, part) or element.insulation_m
        elif not stated:
            return
        elif element.role in (Role.HEATER, Role.TANK) or element.kind is Kind.EXPANSION_VESSEL:
            element.volume_m3 = number(stated, "volume")
        elif element.role is Role.PUMP:
            element.rated_pressure_pa = number(stated, "head")
        elif element.kind is Kind.PRESSURE_REDUCER:
            element.rated_pressure_pa = number(stated, "outlet_pressure")
        elif (angle_rad := number(stated, "angle")) and degrees(angle_rad) <= 180:
            element.angle_deg = round(degrees(angle_rad), 1)
        if "dwelling" in stated:
            element.dwelling = str(stated["dwelling"])
        if "system" in stated:
            element.system = str(stated["system"])

    def _thickness_m(self, covering: int, pipe: Part) -> float | None:
        stated = self.properties.of(covering)
        if thickness_m := number(stated, "insulation") or number(stated, "width"):
            return thickness_m
        tube = self.shapes.tube(covering)
        return max(tube.radius - (tube.inner_radius or pipe.radius_m), 0.0) if tube and tube.radius else None

    def _read_service(self, part: Part, sort: Sort, service: Service, system: str) -> None:
        element = part.element
        if service.name is None and element.system:
            service, system = self._systems.named(element.system), system or element.system
        element.system, element.sewage = system, service.sewage
        if not part.conducts:
            is_unknown_fixture = element.role is Role.FIXTURE and element.kind is Kind.UNKNOWN
            part.is_doubtful |= is_unknown_fixture and service.name not in (None, *OUR_SERVICES)
            return
        part.service = service.name
        if chosen := self._mappings.media.get(element.global_id, element.name, element.type_name):
            part.service = chosen_service(chosen).name
        if element.kind in _RAIN_KINDS:
            part.named_service = Medium.RAIN
        elif part.is_pipe and part.service in (None, WATER):
            part.named_service, element.sewage = sort.named_service

    def _read_ports(self, part: Part, port_keys: Sequence[int]) -> None:
        needs_service = part.service in (None, WATER)
        needs_direction = needs_service or (part.is_pipe and not part.element.axis_m)
        for port_key in dict.fromkeys(port_keys):
            port = Port(self.shapes, port_key)
            if needs_direction or not part.conducts:
                entity = self.ifc.by_id(port_key)
                is_typed = len(entity) > 9
                if is_typed and not part.conducts and entity.get_argument(8) in _NOT_FOR_WATER:
                    continue
                port.is_outlet = needs_direction and entity.get_argument(7) == "SOURCE"
                if needs_service:
                    stated = text(entity.get_argument(9)) if is_typed else ""
                    port.service = self._systems.of(port_key)[0].name or service_of((), stated).name
                    if port.service == "electrical":
                        continue
            part.ports.append(port)
            self._ports[port_key] = (part, port)
        if needs_service and part.conducts:
            services = {port.service for port in part.ports} - {None, WATER}
            part.service = services.pop() if len(services) == 1 else part.service

    def _join(self) -> None:
        for one_key, other_key in self.relations.pairs("IfcRelConnectsPorts"):
            here, there = self._ports.get(one_key), self._ports.get(other_key)
            if here is None or there is None:
                continue
            (first, first_port), (second, second_port) = here, there
            if first is second:
                self.self_joined.append(first)
            elif not (first_port.is_joined and second_port.is_joined and _are_joined(here, there)):
                Joint(first, second, first_port, second_port).attach()
        for first_key, second_key in self.relations.pairs("IfcRelConnectsElements"):
            one, other = self.parts.get(first_key), self.parts.get(second_key)
            if one and other and one is not other and other not in one.neighbours():
                Joint(one, other).attach()
        self._ports.clear()


def _are_joined(here: tuple[Part, Port], there: tuple[Part, Port]) -> bool:
    """An export may state a joint twice."""
    part, _ = min(here, there, key=lambda side: len(side[0].joints))
    return any({joint.first_port, joint.second_port} == {here[1], there[1]} for joint in part.joints)
