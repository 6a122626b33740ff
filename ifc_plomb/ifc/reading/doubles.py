"""Objects that stand for several basins."""

from collections.abc import Collection, Iterator

from ifc_plomb.ifc.reading.names import NameMap, without_id
from ifc_plomb.ifc.reading.wording import finding, labels
from ifc_plomb.network.model import Network
from ifc_plomb.norms.vocabulary import lexicon
from ifc_plomb.results.base import Finding
from ifc_plomb.terms import Kind, Role, Severity
from ifc_plomb.text import Text, counted

_REMEDY = Text(
    "Draw each basin as an object of its own, or give the flow of all the taps under [fixtures].",
    "Dessinez un objet par vasque, ou indiquez le débit de l'ensemble des robinets sous [fixtures].",
)


def double_basins(network: Network, given: Collection[str]) -> Iterator[Finding]:
    """`given` are the keys of `[fixtures]`: a basin whose flow is given needs no warning."""
    known = NameMap("fixtures", dict.fromkeys(given, True))
    basins = [
        basin
        for basin in network.with_role(Role.FIXTURE)
        if basin.kind is Kind.WASHBASIN
        and _is_double(f"{without_id(basin.name)} : {basin.type_name}")
        and not known.get(basin.global_id, basin.name, basin.type_name)
    ]
    if basins:
        message = counted(
            basins,
            "{n} object{s} named as a double or multiple basin {counts|each count} as one: {names}.",
            "{n} objet{s} désigné{s} comme lavabo double ou multiple {compte|comptent chacun} pour un seul "
            "lavabo : {names}.",
            names=labels(basins),
        )
        yield finding("assumed.double_basin", Severity.WARNING, message, basins, _REMEDY)


def _is_double(name: str) -> bool:
    return "double" in lexicon("words").find(name)
