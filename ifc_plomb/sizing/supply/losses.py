"""What friction, fittings and devices take from the pressure."""

import re
from math import dist, inf

from ifc_plomb.hydraulics.friction import darcy_gradient_pa_m, flamant_gradient_pa_m, velocity_m_s
from ifc_plomb.hydraulics.water import GRAVITY_M_S2, density_kg_m3
from ifc_plomb.network.elements import Element
from ifc_plomb.network.vectors import direction, dot
from ifc_plomb.norms.ranges import PipeRange, PipeSize
from ifc_plomb.norms.supply import Colebrook, Devices, ShareFittings, SupplyNorm, ZetaFittings
from ifc_plomb.settings.supply import DeviceData
from ifc_plomb.sizing.overrides import keyed_by_name, override_for
from ifc_plomb.sizing.supply.sections import Section
from ifc_plomb.sizing.supply.walk import Node
from ifc_plomb.study import Study
from ifc_plomb.terms import Kind, Medium, Point, Role
from ifc_plomb.text import fold

ASSUMED_REDUCER_PA = 300e3
_STRAIGHT_COSINE = 0.9
_PIPE_OR_FIXTURE = (Role.PIPE, Role.FIXTURE)
_NO_DATA = DeviceData()


class Losses:
    def __init__(self, study: Study, norm: SupplyNorm) -> None:
        supply = study.settings.supply
        self.norm = norm
        self.water_c = study.water_temperatures_c(norm)
        self.temperature_c = dict(self.water_c)
        """What friction is worked out at."""
        if isinstance(norm.friction, Colebrook) and norm.friction.hot_as_cold:
            self.temperature_c[Medium.HOT_WATER] = self.temperature_c[Medium.COLD_WATER]
        self.density_kg_m3 = {medium: density_kg_m3(t) for medium, t in self.temperature_c.items()}
        self.fitting_share = norm.fittings.share if isinstance(norm.fittings, ShareFittings) else 0.0
        self.default_losses: dict[str, Element] = {}
        self.ratings: dict[str, tuple[float, float]] = {}
        """For each device whose loss goes with the square of the flow: a loss in Pa, at a flow in m³/s."""
        self.unrated: list[Element] = []
        """Pumps and reducers whose setting nobody gave."""
        self._tank_head_pa = supply.tank_water_depth_m * self.weight_pa_m(Medium.COLD_WATER)
        self._makers = keyed_by_name(study.settings.devices)
        self._gradients: dict[tuple[float, float, str, Medium], float] = {}

    def weight_pa_m(self, medium: Medium) -> float:
        height = self.norm.height
        return height.kpa_m * 1000 if height else self.density_kg_m3[medium] * GRAVITY_M_S2

    def roughness_mm(self, pipe_range: PipeRange) -> float:
        friction = self.norm.friction
        return (friction.roughness_mm if isinstance(friction, Colebrook) else None) or pipe_range.roughness_mm

    def flamant_coefficient(self, section: Section) -> float | None:
        friction = self.norm.friction
        if isinstance(friction, Colebrook):
            return None
        pair = friction.families.get(section.pipe_range.family) or friction
        return pair.cold if section.medium is Medium.COLD_WATER else pair.hot

    def gradient_pa_m(self, section: Section, size: PipeSize, flow_m3_s: float) -> float:
        """Friction per metre, with the sign of the flow."""
        key = (flow_m3_s, size.inner_m, section.pipe_range.id, section.medium)
        gradient = self._gradients.get(key)
        if gradient is None:
            if (coefficient := self.flamant_coefficient(section)) is not None:
                gradient = flamant_gradient_pa_m(abs(flow_m3_s), size.inner_m, coefficient)
            else:
                roughness_m = self.roughness_mm(section.pipe_range) / 1000
                temperature_c = self.temperature_c[section.medium]
                gradient = darcy_gradient_pa_m(abs(flow_m3_s), size.inner_m, roughness_m, temperature_c)
            gradient = self._gradients[key] = gradient if flow_m3_s >= 0 else -gradient
        return gradient

    def dynamic_pa(self, section: Section, size: PipeSize, flow_m3_s: float) -> float:
        velocity = velocity_m_s(flow_m3_s, size.inner_m)
        return self.density_kg_m3[section.medium] * velocity * abs(velocity) / 2

    def pipework_pa(self, section: Section, size: PipeSize, flow_m3_s: float) -> float:
        """Friction and fittings: the part of the drop that depends on the size."""
        friction_pa = self.gradient_pa_m(section, size, flow_m3_s) * section.length_m
        zeta = section.entry_zeta + sum(section.zetas)
        return friction_pa * (1 + self.fitting_share) + zeta * self.dynamic_pa(section, size, flow_m3_s)

    def fixed_pa(self, section: Section) -> float:
        """Height and devices: the part that no size changes."""
        return section.rise_m * self.weight_pa_m(section.medium) + sum(section.device_losses_pa)

    def drop_pa(self, section: Section, size: PipeSize | None) -> float:
        pipework_pa = self.pipework_pa(section, size, section.carried_m3_s) if size and section.pipes else 0.0
        return pipework_pa + self.fixed_pa(section)

    def equip(self, section: Section) -> None:
        """Give the section its loss coefficients, its devices' losses and its outlet pressure."""
        section.zetas = [0.0] * len(section.nodes)
        section.device_losses_pa = [0.0] * len(section.nodes)
        # A section with no pipe has no bore to take a velocity from.
        fittings = self.norm.fittings if section.pipes else None
        for index, node in enumerate(section.nodes):
            element = node.element
            if element.role in _PIPE_OR_FIXTURE:
                continue
            data = override_for(element, self._makers) or _NO_DATA
            loss_pa = self._device_loss_pa(element, data, section.flow_m3_s)
            if loss_pa is not None:
                section.device_losses_pa[index] = loss_pa
            elif isinstance(fittings, ZetaFittings) and len(node.children) < 2:
                section.zetas[index] = _zeta(node, fittings)
            self._regulate(section, element, data)
        first = section.nodes[0]
        if isinstance(fittings, ZetaFittings) and first.parent and len(first.parent.children) > 1:
            section.entry_zeta = _branching_zeta(first.parent, first, fittings)

    def _device_loss_pa(self, element: Element, data: DeviceData, flow_m3_s: float) -> float | None:
        if data.loss_pa is not None:
            return self._at_flow_pa(element, data.loss_pa, data.at_flow_m3_s, flow_m3_s)
        devices = self.norm.devices
        kind = (
            Kind.STORAGE_HEATER
            if element.role is Role.HEATER and element.kind is Kind.UNKNOWN
            else element.kind
        )
        if not flow_m3_s or (element.role is not Role.METER and kind not in devices.kinds_kpa):
            return None
        self.default_losses[element.id] = element
        if (named_kpa := _named_loss_kpa(element, kind, devices)) is not None:
            return named_kpa * 1000
        if element.role is not Role.METER:
            return devices.kinds_kpa[kind] * 1000
        flow_m3_h = flow_m3_s * 3600
        if flow_m3_h > (devices.large_meter_above_m3_h or inf):
            return devices.large_meter_kpa * 1000
        rated_m3_h = next((rated for rated in devices.meter_flows_m3_h if rated >= flow_m3_h), None)
        return self._at_flow_pa(
            element, devices.meter_kpa * 1000, rated_m3_h and rated_m3_h / 3600, flow_m3_s
        )

    def _at_flow_pa(
        self, element: Element, loss_pa: float, rated_m3_s: float | None, flow_m3_s: float
    ) -> float:
        if rated_m3_s is None:
            return loss_pa
        self.ratings[element.id] = (loss_pa, rated_m3_s)
        return loss_pa * (flow_m3_s / rated_m3_s) ** 2

    def _regulate(self, section: Section, element: Element, data: DeviceData) -> None:
        if element.kind is Kind.PRESSURE_REDUCER:
            setting_pa = data.outlet_pressure_pa or element.rated_pressure_pa
            if setting_pa is None:
                self.unrated.append(element)
            section.outlet_range_pa = (-inf, setting_pa or ASSUMED_REDUCER_PA)
        elif element.role is Role.TANK and element is not section.source.element:
            if section.medium is Medium.COLD_WATER:
                head_pa = data.outlet_pressure_pa or self._tank_head_pa
                section.outlet_range_pa = (head_pa, head_pa)
                section.needs_pa["inlet"] = self.norm.tap_pressures.default_kpa * 1000
        elif element.role is Role.PUMP:
            self._boost(section, element, data)

    def _boost(self, section: Section, pump: Element, data: DeviceData) -> None:
        # A pump on the hot side drives the circulation: its small head is not there to serve the taps.
        rated_pa = pump.rated_pressure_pa if section.medium is Medium.COLD_WATER else None
        if data.outlet_pressure_pa is not None:
            section.outlet_range_pa = (data.outlet_pressure_pa, inf)
            if section.source.element.role is not Role.TANK:
                section.needs_pa["inlet"] = 0.0
        elif head_pa := data.head_pa or rated_pa:
            section.device_losses_pa[-1] -= head_pa
        elif section.medium is Medium.COLD_WATER:
            self.unrated.append(pump)


def _named_loss_kpa(element: Element, kind: Kind, devices: Devices) -> float | None:
    device = Role.METER if element.role is Role.METER else kind
    name = fold(f"{element.name} {element.type_name}")
    for row in devices.named:
        if row.device == device and all(
            re.search(rf"(?<![a-z]){re.escape(fold(w))}", name) for w in row.words
        ):
            return row.kpa
    return None


def _zeta(node: Node, table: ZetaFittings) -> float:
    element = node.element
    if element.kind is Kind.ELBOW and element.angle_deg is not None and element.angle_deg < 60:
        return table.elbow_45 * min(1.0, element.angle_deg / 45)
    if element.kind in (Kind.TEE, Kind.MANIFOLD):
        return _branching_zeta(node, node.children[0], table) if node.children else 0.0
    return table.kinds.get(element.kind, table.unknown_valve if element.role is Role.VALVE else 0.0)


def _branching_zeta(junction: Node, onward: Node, table: ZetaFittings) -> float:
    """A junction's loss falls on each outgoing section, at that section's velocity."""
    if junction.element.role is not Role.FITTING:
        return 0.0
    if junction.element.kind is Kind.MANIFOLD:
        return table.kinds.get(Kind.MANIFOLD, 0.0)
    arriving = _heading(junction.parent.element, junction.inlet_m) if junction.parent else None
    leaving = _heading(onward.element, onward.inlet_m)
    if arriving and leaving and -dot(arriving, leaving) > _STRAIGHT_COSINE:
        return table.tee_straight
    return table.kinds.get(Kind.TEE, 0.0)


def _heading(element: Element, joint_m: Point | None) -> Point | None:
    """The unit vector from a joint into the element beside it."""
    axis = element.axis_m
    if joint_m is None:
        return None
    if axis:
        near, far = axis[:2] if dist(axis[0], joint_m) <= dist(axis[-1], joint_m) else (axis[-1], axis[-2])
    elif element.position_m is not None:
        near, far = joint_m, element.position_m
    else:
        return None
    return direction(near, far)
