"""Put a solved circuit into the results."""

from functools import partial

from ifc_plomb.hydraulics.heat import HEAT_CAPACITY_J_M3_K
from ifc_plomb.network.elements import Element
from ifc_plomb.quantities import PA_PER_METRE_OF_WATER
from ifc_plomb.results.base import FigureSet
from ifc_plomb.results.elements import InlineResult, PipeResult, SectionResult
from ifc_plomb.results.plant_figures import figures
from ifc_plomb.sizing.circulation.balance import Loop, PumpDuty
from ifc_plomb.sizing.circulation.basis import Basis
from ifc_plomb.sizing.circulation.circuits import Circuit, LoopPipe, Run
from ifc_plomb.sizing.circulation.workings import return_workings
from ifc_plomb.study import Study, give_size
from ifc_plomb.terms import Medium, Status
from ifc_plomb.text import Text

_L_H_PER_M3_S = 3.6e6


class Recorder:
    def __init__(self, study: Study, basis: Basis) -> None:
        self._study, self._basis = study, basis
        self._section_count = 0

    def circuit(self, circuit: Circuit, duties: list[PumpDuty]) -> None:
        for run in circuit.supply.runs:
            self._heat(run, run.pipes)
        sections: dict[Run | None, str | None] = {None: None}
        for run in circuit.returns.runs:
            self._heat(run, run.pipes[::-1])
            sections[run] = self._return(run, sections[run.parent])
        heat_loss_w = sum(run.heat_loss_w for side in (circuit.supply, circuit.returns) for run in side.runs)
        for duty in duties:
            self._pump(duty, heat_loss_w if len(duties) == 1 else None)
            for loop in duty.loops:
                self._loop(loop)

    def _heat(self, run: Run, along_the_flow: list[LoopPipe]) -> None:
        temperature_c = run.inlet_c
        is_flat = self._basis.asked.heat_loss_w_m is not None
        for pipe in along_the_flow:
            temperature_c -= pipe.heat_loss_w / (HEAT_CAPACITY_J_M3_K * run.flow_m3_s)
            self._study.pipes[pipe.element.id].figures += figures(
                circulation_flow_l_h=run.flow_m3_s * _L_H_PER_M3_S,
                insulation_mm=None if is_flat else self._basis.insulation_m(pipe.element, pipe.size) * 1000,
                heat_loss_w=pipe.heat_loss_w,
                temperature_c=temperature_c,
            )

    def _size(self, element: Element, pipe: LoopPipe, run: Run) -> InlineResult:
        result = self._study.inline(element.id)
        assert result is not None
        give_size(result, pipe.pipe_range, pipe.size)
        result.status, result.reason = Status.PASS, None
        result.design_flow_l_s = run.flow_m3_s * 1000
        result.velocity_m_s = run.flow_m3_s / pipe.area_m2
        result.pressure_loss_kpa = run.losses_pa.get(element.id, 0.0) / 1000
        if isinstance(result, PipeResult):
            result.function = "loop_return" if run.loop_count == 1 else "return_main"
            result.governed_by = governed_by(self._study, pipe)
            result.velocity_limit_m_s = self._basis.max_m_s
            result.workings = partial(return_workings, pipe, run, self._basis)
        return result

    def _return(self, run: Run, parent_id: str | None) -> str | None:
        """Size what belongs to the return alone, and make it a section. Returns the section's id."""
        study = self._study
        if not run.pipes:
            return parent_id
        self._section_count += 1
        section_id = f"RE{self._section_count}"
        members = [
            self._size(element, pipe, run)
            for element, pipe in run.with_nearest_pipes()
            if (result := study.inline(element.id)) and result.medium is Medium.HOT_WATER_RETURN
        ]
        for member in members:
            member.section = section_id
        narrowest = study.pipes[min(run.pipes, key=lambda pipe: pipe.size.inner_m).element.id]
        length_m = sum(pipe.length_m for pipe in run.pipes)
        friction_kpa = sum(run.losses_pa[pipe.element.id] for pipe in run.pipes) / 1000
        study.result.sections.append(
            SectionResult(
                id=section_id,
                medium=Medium.HOT_WATER_RETURN,
                parent=parent_id,
                global_ids=list(dict.fromkeys(member.global_id for member in members if member.global_id)),
                status=Status.PASS,
                storey=narrowest.storey,
                function=narrowest.function,
                design_flow_l_s=narrowest.design_flow_l_s,
                material=narrowest.material,
                size=narrowest.size,
                inner_diameter_mm=narrowest.inner_diameter_mm,
                governed_by=narrowest.governed_by,
                length_m=length_m,
                velocity_m_s=narrowest.velocity_m_s,
                gradient_kpa_m=friction_kpa / length_m if length_m else None,
                friction_loss_kpa=friction_kpa,
                local_loss_kpa=run.loss_pa / 1000 - friction_kpa,
            )
        )
        return section_id

    def _pump(self, duty: PumpDuty, heat_loss_w: float | None) -> None:
        worst = max(duty.loops, key=lambda loop: loop.loss_pa)
        self._study.result.plant.append(
            FigureSet(
                kind="circulation_pump",
                name=duty.pump.label if duty.pump else Text("Circulation pump", "Pompe de bouclage"),
                global_ids=[duty.pump.global_id] if duty.pump else [],
                origins=duty.pump.origins if duty.pump else (),
                figures=figures(
                    flow_m3_h=duty.flow_m3_s * 3600,
                    head_kpa=duty.head_pa / 1000,
                    water_column_m=duty.head_pa / PA_PER_METRE_OF_WATER,
                    heat_loss_w=heat_loss_w,
                    departure_temperature_c=self._basis.departure_c,
                    return_temperature_c=duty.run.outlet_c,
                    loop_count=len(duty.loops),
                    worst_loop=worst.name,
                ),
                note=None
                if self._basis.asked.plant_loss_pa
                else Text(
                    "Without the loss in the heater: add it with plant_loss under [hot_water].",
                    "Hors perte de charge de la production : ajoutez-la par plant_loss sous [hot_water].",
                ),
            )
        )

    def _loop(self, loop: Loop) -> None:
        run, anchor = loop.last_return, loop.anchor
        own = run.pipes[-1] if run.pipes and run.loop_count == 1 else None
        setting = figures(valve_loss_kpa=loop.valve_loss_pa / 1000 or None, kv_m3_h=loop.kv_m3_h)
        flow = figures(circulation_flow_l_h=loop.flow_m3_s * _L_H_PER_M3_S)
        if loop.valve is not None:
            valve = self._study.fittings[loop.valve.id]
            valve.figures += [*flow, *setting]
            if valve.medium is Medium.HOT_WATER_RETURN:
                valve.pressure_loss_kpa = loop.valve_loss_pa / 1000
        carried = figures(
            return_size=own.size.label if own else None,
            velocity_m_s=run.flow_m3_s / own.area_m2 if own else None,
            return_temperature_c=run.outlet_c,
            circuit_loss_kpa=loop.loss_pa / 1000,
        )
        self._study.result.plant.append(
            FigureSet(
                kind="circulation_loop",
                name=loop.name,
                global_ids=[anchor.global_id] if anchor.global_id else [],
                origins=anchor.origins,
                figures=[*flow, *carried, *setting],
            )
        )


def governed_by(study: Study, pipe: LoopPipe) -> str:
    if pipe.candidates is None:
        return study.imposed_by
    return "minimum_bore" if pipe.size is pipe.candidates[0] else "velocity"
