"""What the objects that share a class, a type and their names have in common, worked out once for all."""

import re
from functools import cached_property, lru_cache
from typing import NamedTuple

from ifc_plomb.ifc.geometry.frames import Entity
from ifc_plomb.ifc.reading.pipes import material_in, material_names
from ifc_plomb.ifc.reading.recognise import Clues, Identity, recognise
from ifc_plomb.ifc.reading.relations import Relations, attribute, text
from ifc_plomb.ifc.reading.services import Service, service_of
from ifc_plomb.ifc.reading.systems import NO_SERVICE

# Numbers make names differ and tell nothing, but for sizes such as 3/4 and DN 20.
_SERIAL_NUMBER = re.compile(r"(?=\d)(?<![\d/])(?<!DN)(?<!DN )\d+(?![\d/])")
_UNDEFINED = ("", "NOTDEFINED", "USERDEFINED")


class _Type(NamedTuple):
    ifc_class: str = ""
    name: str = ""
    predefined: str = ""
    notes: tuple[str, ...] = ()
    materials: tuple[str, ...] = ()


class Sort:
    def __init__(self, clues: Clues, own_materials: tuple[str, ...], type_materials: tuple[str, ...]) -> None:
        self.clues = clues
        self.ifc_class = clues.ifc_class
        self.type_name = clues.names[1] or clues.names[2]
        self.materials = (*own_materials, *type_materials)
        self._own_materials = own_materials

    @cached_property
    def identity(self) -> Identity:
        return recognise(self.clues)

    @cached_property
    def material(self) -> str | None:
        return material_in(self.materials, self.clues.names)

    @cached_property
    def named_service(self) -> Service:
        """What a pipe's names suggest that it carries."""
        hints = (service_of((name,), is_system=False) for name in (*self.clues.names, *self._own_materials))
        return next((hint for hint in hints if hint.name), NO_SERVICE)


class Sorts:
    def __init__(self, ifc: Entity, relations: Relations) -> None:
        self._ifc = ifc
        self._relations = relations
        self._sorts: dict[tuple[object, ...], Sort] = {}
        self._types: dict[int | None, _Type] = {None: _Type()}
        self._materials: dict[int | None, tuple[str, ...]] = {None: ()}

    def of(self, product: Entity, key: int, name: str, is_connected: bool) -> Sort:
        read, description = product.get_argument, product.get_argument(3)
        traits = (
            product.is_a(),
            _without_serial_numbers(name),
            _without_serial_numbers(text(description)) if description else "",
            text(read(4)),
            text(read(8)) if len(product) > 8 else "",
            self._relations.type_of.get(key),
            self._relations.material_of.get(key),
            is_connected,
        )
        if (sort := self._sorts.get(traits)) is None:
            sort = self._sorts[traits] = self._new(*traits)
        return sort

    def _new(
        self,
        ifc_class: str,
        name: str,
        description: str,
        object_type: str,
        predefined: str,
        type_key: int | None,
        material_key: int | None,
        is_connected: bool,
    ) -> Sort:
        own_type = self._type(type_key)
        clues = Clues(
            ifc_class,
            own_type.ifc_class,
            own_type.predefined if predefined in _UNDEFINED else predefined,
            (name, own_type.name, object_type),
            (description, *own_type.notes) if description else own_type.notes,
            is_connected,
        )
        return Sort(clues, self._material_names(material_key), own_type.materials)

    def _type(self, key: int | None) -> _Type:
        if key is not None and key not in self._types:
            entity = self._ifc.by_id(key)
            self._types[key] = _Type(
                entity.is_a(),
                attribute(entity, "Name"),
                attribute(entity, "PredefinedType"),
                (attribute(entity, "ElementType"), attribute(entity, "Description")),
                self._material_names(self._relations.material_of.get(key)),
            )
        return self._types[key]

    def _material_names(self, key: int | None) -> tuple[str, ...]:
        if key not in self._materials:
            self._materials[key] = material_names(self._ifc.by_id(key))
        return self._materials[key]


@lru_cache(maxsize=4096)
def _without_serial_numbers(name: str) -> str:
    return _SERIAL_NUMBER.sub("0", name)
