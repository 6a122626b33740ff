"""Which commercial range a pipe is taken from."""

from collections import Counter
from collections.abc import Mapping
from functools import cache

from ifc_plomb.network.elements import Element
from ifc_plomb.norms.ranges import PipeRange, load_range, range_ids
from ifc_plomb.results.labels import in_sentence
from ifc_plomb.study import Study
from ifc_plomb.terms import DRAINAGE_MEDIA, Medium, Role, Severity
from ifc_plomb.text import Text, counted, fold


class RangeChooser:
    """Chooses for the pipes of one medium: the settings first, then the model, then a default.

    `substitutes` names the range that stands for a material under the norm in use.
    """

    def __init__(
        self, study: Study, medium: Medium, default_id: str, substitutes: Mapping[str, str] | None = None
    ) -> None:
        self._study = study
        self._medium = medium
        self._use = "drainage" if medium in DRAINAGE_MEDIA else "supply"
        self._substitutes = substitutes or {}
        self._by_name = {fold(key): value for key, value in study.settings.materials.items()}
        general = study.settings.material
        self._general = general if general and load_range(general).use == self._use else None
        self.guessed: list[str] = []
        elements = study.network.elements
        drawn = Counter(
            found.id
            for element_id in study.network.graphs[medium]
            if (material := elements[element_id].material)
            and elements[element_id].role is Role.PIPE
            and (found := self._resolve(material))
        )
        # A pipe with no material is most likely of the same as its neighbours.
        self.fallback = load_range(max(sorted(drawn), key=drawn.__getitem__) if drawn else default_id)

    def choose(self, pipe: Element) -> PipeRange:
        asked = self._asked_for(pipe)
        if asked is not None:
            return self._resolve(asked) or load_range(asked)
        found = self._resolve(pipe.material) if pipe.material else None
        if found is None:
            self.guessed.append(pipe.id)
        return found or self.fallback

    def report_assumption(self) -> None:
        """Tell the user about the pipes that fell back on the default."""
        if not self.guessed:
            return
        taken = self.fallback
        title = taken.wording
        self._study.cite(title, taken)
        self._study.report(
            "assumed.material",
            Severity.WARNING,
            counted(
                self.guessed,
                "The model gives no usable material for {n} pipe{s} ({medium}). Assumed: {title}.",
                "La maquette ne donne pas de matériau exploitable pour {n} tube{s} ({medium}). Hypothèse : "
                "{title}.",
                medium=in_sentence(self._medium),
                title=title,
            ),
            self.guessed,
            remedy=Text(
                f'Set {self._medium} = "{taken.id}" under [materials] in plomb.toml.',
                f'Indiquez {self._medium} = "{taken.id}" sous [materials] dans plomb.toml.',
            ),
        )

    def _asked_for(self, pipe: Element) -> str | None:
        if not self._by_name:
            return self._general
        keys = [fold(pipe.system), str(self._medium)]
        if self._medium is Medium.HOT_WATER_RETURN:
            keys.append(Medium.HOT_WATER)
        elif self._medium is Medium.VENT:
            keys.append(Medium.WASTE)
        return next((self._by_name[key] for key in keys if key in self._by_name), self._general)

    def _resolve(self, material: str) -> PipeRange | None:
        return _range_of(self._substitutes.get(material, material), self._use)


@cache
def _range_of(material: str, use: str) -> PipeRange | None:
    """The range with this id, or else the first one of this material, for this use."""
    ids = range_ids()
    if material in ids and load_range(material).use == use:
        return load_range(material)
    family = load_range(material).family if material in ids else material
    return next((r for r in map(load_range, ids) if r.family == family and r.use == use), None)
