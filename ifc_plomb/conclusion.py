"""The end of a run: one result per element of the model, and the verdict."""

from collections import defaultdict
from dataclasses import replace

from ifc_plomb.results.elements import ElementResult, PipeResult
from ifc_plomb.results.result import Result
from ifc_plomb.study import Study
from ifc_plomb.terms import WORST_FIRST, Mode, Severity, Status, Verdict
from ifc_plomb.text import Text, join

_SEVERITY_ORDER = {severity: rank for rank, severity in enumerate(Severity)}
_UNJUDGED = Text("it is on no network that was sized", "il n'appartient à aucun réseau calculé")


def report_unverified(study: Study) -> None:
    titles = [citation.table for citation in study.result.citations if not citation.verified]
    if titles:
        listed = join("; ", dict.fromkeys(titles))
        study.report(
            "rules.unverified",
            Severity.WARNING,
            Text(
                f"The result rests on figures that are not verified against two sources: {listed}.",
                f"Le résultat repose sur des valeurs non vérifiées auprès de deux sources : {listed.fr}.",
            ),
            remedy=Text(
                "Check them against your copy of the standard before signing: ifc-plomb norms ID lists them.",
                "Contrôlez-les sur votre exemplaire de la norme avant de signer : ifc-plomb norms ID "
                "les liste.",
            ),
        )


def conclude(study: Study) -> None:
    result, elements = study.result, study.network.elements
    parts: defaultdict[str, list[PipeResult]] = defaultdict(list)
    for key, pipe in study.pipes.items():
        parts[elements[key].part_of or key].append(pipe)
    result.pipes = [_whole_pipe(parts[key]) for key in sorted(parts)]
    # The tees that stand for side tappings are not in the model.
    result.fittings = [
        fitting for key in sorted(study.fittings) if (fitting := study.fittings[key]).global_id
    ]
    result.fixtures = [fixture for _, fixture in sorted(study.fixtures.items())]
    if result.mode is not Mode.INSPECT:
        for element in _all_elements(result):
            if element.status is Status.NOT_SIZED and element.reason is None:
                element.reason = _UNJUDGED
    result.findings.sort(key=lambda f: (f.waived is not None, _SEVERITY_ORDER[f.severity], not f.incomplete))
    result.status = _verdict(result)


def _all_elements(result: Result) -> list[ElementResult]:
    return [*result.pipes, *result.fittings, *result.fixtures]


def _whole_pipe(parts: list[PipeResult]) -> PipeResult:
    """A tapped pipe shows its most loaded part, with the whole length and loss, and its worst status."""
    if len(parts) == 1:
        return parts[0]
    # The stub past the last tapping carries nothing, which does not leave the pipe unsized.
    judged = [part for part in parts if part.size is not None] or parts
    worst = min(judged, key=lambda part: WORST_FIRST.index(part.status))
    lead = max(judged, key=lambda part: (part.inner_diameter_mm or 0.0, part.design_flow_l_s or 0.0))
    losses_kpa = [part.pressure_loss_kpa for part in parts if part.pressure_loss_kpa is not None]
    return replace(
        lead,
        status=worst.status,
        reason=worst.reason,
        length_m=sum(part.length_m or 0.0 for part in parts),
        pressure_loss_kpa=sum(losses_kpa) if losses_kpa else None,
        axis_m=tuple(dict.fromkeys(point for part in parts for point in part.axis_m)),
    )


def _verdict(result: Result) -> Verdict:
    standing = [finding for finding in result.findings if finding.waived is None]
    if any(finding.severity is Severity.ERROR for finding in standing):
        return Verdict.FAIL
    elements = _all_elements(result)
    if not elements or any(finding.incomplete for finding in standing):
        return Verdict.INCOMPLETE
    if result.mode is Mode.INSPECT:
        return Verdict.PASS
    if Status.FAIL in {element.status for element in elements}:
        return Verdict.FAIL
    unsized = Status.NOT_SIZED in {element.status for element in [*result.pipes, *result.fixtures]}
    return Verdict.INCOMPLETE if unsized else Verdict.PASS
