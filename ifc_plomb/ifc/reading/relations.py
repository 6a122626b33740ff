"""The relations of a file, each walked once and indexed by record number."""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain, product, starmap

import ifcopenshell

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.text_index import RELATIONS

_NO_ATTRIBUTE = 2**32 - 1


def entities(value: object) -> list[Entity]:
    """The entities in an attribute, whatever a damaged file left there."""
    values = value if isinstance(value, tuple) else (value,)
    return [item for item in values if isinstance(item, ifcopenshell.entity_instance)]


def text(value: object) -> str:
    return value.strip() if isinstance(value, str) else ""


def attribute(entity: Entity, name: str) -> str:
    """A text attribute that the entity's class may lack."""
    index = entity.get_argument_index(name)
    return "" if index == _NO_ATTRIBUTE else text(entity.get_argument(index))


def ids_in(value: object) -> list[int]:
    """The records in an attribute, also where a typed value lists them, as a set of property sets does."""
    if isinstance(value, ifcopenshell.entity_instance):
        return [key] if (key := value.id()) else ids_in(value.get_argument(0))
    return [key for item in value for key in ids_in(item)] if isinstance(value, tuple) else []


class Relations:
    def __init__(self, model: ModelFile) -> None:
        self._ifc, self._index = model.ifc, model.index
        self.type_of = dict(self._links("IfcRelDefinesByType", "IfcTypeObject"))
        self.container_of = dict(self._links("IfcRelContainedInSpatialStructure", "IfcProduct"))
        self.whole_of = dict(self._links("IfcRelAggregates", "IfcObjectDefinition"))
        self.material_of = dict(self.pairs("IfcRelAssociatesMaterial"))
        self.groups_of = _grouped(
            self._links("IfcRelAssignsToGroup", "IfcGroup"),
            self._links("IfcRelReferencedInSpatialStructure", "IfcSpatialZone"),
        )
        self.sets_of = _grouped(self.pairs("IfcRelDefinesByProperties"))
        self.coverings_of = _grouped(self._links("IfcRelCoversBldgElements", "IfcCovering"))
        self.ports_of = _grouped(self._owned_ports())

    def pairs(self, ifc_class: str) -> Iterator[tuple[int, int]]:
        """Each record on one side of a relation in `RELATIONS` with each on the other."""
        if self._index:
            return self._index.pairs(ifc_class)
        first, second = RELATIONS[ifc_class]
        sides = (
            (ids_in(relation.get_argument(first)), ids_in(relation.get_argument(second)))
            for relation in self._ifc.by_type(ifc_class)
        )
        return chain.from_iterable(starmap(product, sides))

    def _links(self, ifc_class: str, wanted: str) -> Iterator[tuple[int, int]]:
        # All the members of one group then share one number.
        if_wanted = cache(lambda key: key if self._ifc.by_id(key).is_a(wanted) else 0)
        return ((member, found) for member, key in self.pairs(ifc_class) if (found := if_wanted(key)))

    def _owned_ports(self) -> Iterator[tuple[int, int]]:
        """Whatever else is nested is a part of its owner."""
        if self._index:
            ports = set(self._index.port_ids)
        else:
            ports = {port.id() for port in self._ifc.by_type("IfcDistributionPort")}
        # Either relation occurs in any schema.
        for nested, owner in chain(self.pairs("IfcRelNests"), self.pairs("IfcRelConnectsPortToElement")):
            if nested in ports:
                yield owner, nested
            else:
                self.whole_of.setdefault(nested, owner)


def _grouped(*links: Iterator[tuple[int, int]]) -> dict[int, Sequence[int]]:
    """Most keys have one value, and those that have the same share its tuple."""
    alone = lru_cache(maxsize=1024)(lambda value: (value,))
    groups: dict[int, Sequence[int]] = {}
    for key, value in chain(*links):
        if (found := groups.get(key)) is None:
            groups[key] = alone(value)
        elif isinstance(found, list):
            found.append(value)
        else:
            groups[key] = [*found, value]
    return groups
