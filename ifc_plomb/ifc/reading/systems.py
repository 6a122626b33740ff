"""The systems that objects and ports belong to."""

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.reading.names import NameMap
from ifc_plomb.ifc.reading.relations import Relations, attribute
from ifc_plomb.ifc.reading.services import Service, service_of
from ifc_plomb.network.assembly.draft import BY_SETTINGS, OUR_SERVICES, WATER
from ifc_plomb.terms import Medium

NO_SERVICE = Service()


class Systems:
    def __init__(self, ifc: Entity, relations: Relations, media: NameMap[str]) -> None:
        self._ifc = ifc
        self._relations = relations
        self._media = media
        self._systems: dict[int, tuple[Service, str]] = {}

    def named(self, system: str) -> Service:
        chosen = self._media.get("", *system.split(" / "))
        return chosen_service(chosen) if chosen else service_of((system,))

    def of(self, key: int) -> tuple[Service, str]:
        """The service and the name of an object's system; no service when its systems disagree."""
        groups = self._relations.groups_of.get(key)
        if not groups:
            return NO_SERVICE, ""
        if len(groups) == 1:
            return self._system(groups[0])
        systems = sorted((self._system(group) for group in groups), key=lambda system: system[1])
        telling = [s for s in systems if s[0].name not in (None, WATER)] or [s for s in systems if s[0].name]
        if len({service.name for service, _ in telling}) == 1:
            return telling[0]
        return NO_SERVICE, (telling or systems)[0][1]

    def _system(self, key: int) -> tuple[Service, str]:
        if key not in self._systems:
            group = self._ifc.by_id(key)
            names = tuple(
                attribute(group, name) for name in ("Name", "LongName", "ObjectType", "Description")
            )
            if chosen := self._media.get(attribute(group, "GlobalId"), *names):
                self._systems[key] = (chosen_service(chosen), names[0] or names[2])
            elif group.is_a() == "IfcZone" or not group.is_a("IfcSystem"):
                service = service_of(names[:1]) if group.is_a() == "IfcGroup" else NO_SERVICE
                self._systems[key] = (service, names[0] if service.name else "")
            else:
                service = service_of(names[:3], attribute(group, "PredefinedType"))
                self._systems[key] = (service if service.name else service_of(names), names[0] or names[2])
        return self._systems[key]


def chosen_service(chosen: str) -> Service:
    return Service(Medium(chosen) if chosen in OUR_SERVICES else BY_SETTINGS)
