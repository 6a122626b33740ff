"""One job from end to end: read, compute, write."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

from ifc_plomb.api import destinations, outputs
from ifc_plomb.api.options import Options
from ifc_plomb.api.setup import Models, Setup, set_up
from ifc_plomb.errors import InputError
from ifc_plomb.ifc.load import load_models
from ifc_plomb.ifc.model_file import ModelFile
from ifc_plomb.reports.gate import run_fails
from ifc_plomb.results.result import Result
from ifc_plomb.terms import Mode
from ifc_plomb.text import Text

Progress = Callable[[str], None]

# Such a model is long to parse, and has too many parts to search without a tree.
_LARGE_MODEL_BYTES = 20 * 1024**2
_OPENING = Text("Opening the model", "Ouverture de la maquette")
_ROUTING = Text("Routing the network", "Tracé du réseau")
_WRITING = Text("Writing", "Écriture")


@dataclass(frozen=True, slots=True)
class Outcome:
    result: Result
    setup: Setup
    written: list[Path]
    models: list[ModelFile]
    """Held so that the caller chooses when they are freed."""

    @property
    def failed(self) -> bool:
        """Whether the run must stop a pipeline."""
        return run_fails(self.result, self.setup.settings.checks.fail_on)


def _quiet(stage: str) -> None:
    """Show no progress."""


def prepare(models: Models, options: Options) -> Setup:
    """A job whose settings and typed destinations are sound."""
    setup = set_up(models, options)
    outputs.check_outputs(setup)
    return setup


def run_job(mode: Mode, setup: Setup, progress: Progress = _quiet, *, beside: bool = False) -> Outcome:
    """With `beside`, each model gets a sized copy beside it unless the options say where."""
    options = setup.options
    if mode is Mode.INSPECT and (options.get("output") or options.get("in_place")):
        raise InputError("inspect writes no model. Use size or check.")
    finish = _finisher(setup)
    models = _open(setup, progress)
    result = finish(_calculate(models, setup, mode, progress))

    progress(_WRITING)
    copies = outputs.sized_copies(models, result, setup, beside=beside)
    others = [
        *outputs.review_copies(models, result, setup),
        *outputs.reports(result, setup),
    ]
    written = outputs.write_outputs(setup, copies, others)
    if options.get("in_place"):
        _apply_to_open_models(models, result, setup)
    return Outcome(result, setup, written, models)


def run_layout(setup: Setup, progress: Progress = _quiet, *, beside: bool = False) -> Outcome:
    """The proposed network goes into a copy of the first model."""
    from ifc_plomb.proposal import propose

    options = setup.options
    if options.get("in_place") or options.get("review"):
        raise InputError("layout writes a new model only. Run size on that model for a review copy.")
    finish = _finisher(setup)
    models = _open(setup, progress)
    progress(_ROUTING)
    chunks, result = propose(models, setup.settings)
    finish(result)

    progress(_WRITING)
    first = models[0]
    output = options.get("output") or (first.path.parent if beside and first.path else None)
    paths = destinations.copy_paths(output, [first.name], "layout", 0) if output else []
    reports = list(outputs.reports(result, setup))
    written = outputs.write_outputs(setup, [], [*((path, chunks) for path in paths), *reports])
    return Outcome(result, setup, written, models)


def run_under_each(
    mode: Mode, setups: Sequence[Setup], progress: Progress = _quiet
) -> Iterator[Result | InputError]:
    """The same models, opened once, under each of several settings. Nothing is written.

    Settings that cannot apply, such as a norm that does not cover the building's use, give their error.
    """
    models = _open(setups[0], progress)
    for setup in setups:
        try:
            yield _finisher(setup)(_calculate(models, setup, mode, progress))
        except InputError as refusal:
            yield refusal


def _open(setup: Setup, progress: Progress) -> list[ModelFile]:
    progress(_OPENING)
    return load_models(setup.inputs, meanwhile=_import_engine)


def _import_engine(text_bytes: int) -> None:
    """The imports take about a second, which costs nothing while the parser runs."""
    import_module("ifc_plomb.pipeline")
    if text_bytes > _LARGE_MODEL_BYTES:
        import_module("scipy.spatial")


def _calculate(models: Sequence[ModelFile], setup: Setup, mode: Mode, progress: Progress) -> Result:
    from ifc_plomb import pipeline

    return pipeline.run(models, setup.settings, mode, progress)


def _finisher(setup: Setup) -> Callable[[Result], Result]:
    """What completes a result. The baseline is read first, so that a bad one is refused at once."""
    earlier = None
    if path := setup.options.get("baseline"):
        from ifc_plomb.reports import baseline

        earlier = baseline.read_baseline(Path(path))

    def finish(result: Result) -> Result:
        result.findings += setup.findings
        if earlier is not None:
            baseline.compare(result, earlier)
        return result

    return finish


def _apply_to_open_models(models: Sequence[ModelFile], result: Result, setup: Setup) -> None:
    from ifc_plomb.ifc.write import apply_result

    for index, model in enumerate(models):
        if model.path is None:
            apply_result(model.ifc, index, result, setup.settings.lang)
