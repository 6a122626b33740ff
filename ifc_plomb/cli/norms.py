"""The `norms` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ifc_plomb.cli import console
from ifc_plomb.cli.flags import takes
from ifc_plomb.errors import InputError, nearest_hint

if TYPE_CHECKING:
    from ifc_plomb.reports.terminal.norms import Pack

Wanted = Annotated[str | None, typer.Argument(metavar="[ID]", help="A norm, a material, or a TOML pack.")]


@takes("lang")
def norms(wanted: Wanted = None, **options: Any) -> None:
    """List the norms and materials, or show one with its sources."""
    from ifc_plomb.norms.drainage import drainage_norm_ids, load_drainage_norm
    from ifc_plomb.norms.packs import is_pack_path
    from ifc_plomb.norms.ranges import load_range, range_ids
    from ifc_plomb.norms.supply_packs import load_supply_norm, supply_norm_ids
    from ifc_plomb.reports.terminal.norms import catalogue, details
    from ifc_plomb.settings.load import load_settings

    lang = load_settings(None, {"lang": options["lang"] or "en"}).lang
    if wanted and is_pack_path(wanted):
        console.show(details([_own_pack(Path(wanted))], lang))
        return
    supply = [load_supply_norm(norm_id) for norm_id in supply_norm_ids()]
    drainage = [load_drainage_norm(norm_id) for norm_id in drainage_norm_ids()]
    ranges = [load_range(range_id) for range_id in range_ids()]
    packs: list[Pack] = [*supply, *drainage, *ranges]
    if wanted is None:
        console.show(catalogue(supply, drainage, ranges, lang))
    elif found := [pack for pack in packs if pack.id == wanted.casefold()]:
        console.show(details(found, lang))
    else:
        raise InputError(
            f"Unknown norm or material '{wanted}'. {nearest_hint(wanted, (p.id for p in packs))}"
        )


def _own_pack(path: Path) -> "Pack":
    """A pack does not say which kind it is, so each is tried."""
    from ifc_plomb.norms.drainage import load_drainage_norm
    from ifc_plomb.norms.supply_packs import load_supply_norm

    try:
        return load_supply_norm(str(path.absolute()))
    except InputError as not_supply:
        try:
            return load_drainage_norm(str(path.absolute()))
        except InputError:
            raise not_supply from None
