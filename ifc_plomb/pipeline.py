"""The one way through: models, then a network, then a result."""

from collections.abc import Callable, Sequence
from functools import partial

from ifc_plomb.checks.run import run_checks
from ifc_plomb.checks.waivers import apply_waivers
from ifc_plomb.conclusion import conclude, report_unverified
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.ifc.read import read_network
from ifc_plomb.ifc.roofs import read_roofs
from ifc_plomb.network.model import Network
from ifc_plomb.norms.supply import SupplyNorm
from ifc_plomb.norms.supply_packs import load_supply_norm
from ifc_plomb.reports.takeoff import take_off
from ifc_plomb.results.result import InferredLink, Result
from ifc_plomb.settings.project import Settings
from ifc_plomb.sizing.circulation import separate_returns, size_circulation
from ifc_plomb.sizing.drainage import size_drainage
from ifc_plomb.sizing.equipment import size_equipment
from ifc_plomb.sizing.overrides import check_settings
from ifc_plomb.sizing.predesign import predesign
from ifc_plomb.sizing.supply import size_supply
from ifc_plomb.study import Study
from ifc_plomb.terms import Mode
from ifc_plomb.text import Text

Progress = Callable[[str], None]


def run(
    models: Sequence[ModelFile], settings: Settings, mode: Mode, progress: Progress | None = None
) -> Result:
    if progress:
        progress(Text("Reading the network", "Lecture du réseau"))
    network, findings = read_network(models, settings)
    result = Result(mode=mode, norm=settings.norm, files=[model.name for model in models])
    result.findings = [*(finding for model in models for finding in model.findings), *findings]
    return run_on_network(network, settings, result, models, progress)


def run_on_network(
    network: Network,
    settings: Settings,
    result: Result,
    models: Sequence[ModelFile] = (),
    progress: Progress | None = None,
) -> Result:
    """Fill `result`. The models are only asked for their roofs."""
    announce = progress or (lambda _: None)
    norm = load_supply_norm(settings.norm)
    _head(result, network, norm)
    result.findings += separate_returns(network, settings)
    study = Study(network, settings, result)
    check_settings(study)

    announce(Text("Sizing the supply", "Calcul de l'alimentation"))
    roofs = partial(read_roofs, models)
    if not network.has_only_fixtures():
        size_supply(study, norm)
    elif result.mode is not Mode.INSPECT:
        predesign(study, norm, roofs)
    announce(Text("Sizing the drainage", "Calcul des évacuations"))
    size_drainage(study, norm.drainage_norm, roofs)
    if result.mode is not Mode.INSPECT:
        announce(Text("Checking the installation", "Vérification de l'installation"))
        size_circulation(study, norm)
        size_equipment(study, norm)
        run_checks(study, norm)
        report_unverified(study)
    apply_waivers(study)
    conclude(study)
    if result.mode is not Mode.INSPECT:
        result.quantities = take_off(result, study.prices)
    return result


def _head(result: Result, network: Network, norm: SupplyNorm) -> None:
    result.norm, result.pressure_unit = norm.id, norm.pressure_unit
    result.norm_title = Text(norm.title, norm.title_fr or norm.title)
    result.project = network.name
    result.project_global_id = network.building_global_id
    result.building_origins = network.building_origins
    result.storeys = [
        storey.name for storey in sorted(network.storeys, key=lambda storey: storey.elevation_m)
    ]
    links = [
        InferredLink(global_ids=sorted((first.global_id, second.global_id)), gap_mm=round(gap_m * 1000, 1))
        for first, second, gap_m in network.inferred_links
    ]
    result.inferred_links = sorted(links, key=lambda link: (-link.gap_mm, *link.global_ids))
    result.ignored = dict(sorted(network.ignored.items()))
