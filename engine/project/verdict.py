"""The one verdict on a project. The window, the terminal, the JSON and the report all show it."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Literal

from engine.base.formats import capitalised, utilisation_text
from engine.base.messages import OUT_OF_RANGE, OWN_CHOICE, Message, Phrase, Quantity, joined
from engine.base.schema import Model, specs_of
from engine.base.units import FORCE, SPAN
from engine.beam.beam import Beam, Extent
from engine.beam.beam_messages import beam_messages
from engine.beam.checks.check import BeamCheck, StrengthCheck
from engine.beam.checks.check_kinds import BEAM_CHECKS
from engine.beam.code_check import Verification, code_check, worst
from engine.beam.parts.bar_tables import BarsBase
from engine.beam.support_anchorage import support_anchorages
from engine.methods.estimate import UNRELIABLE_ESTIMATE
from engine.project.model import Project
from engine.project.names import label_of
from engine.project.part_edits import part_name
from engine.project.results import SYSTEM_SHORTFALL, CheckResult, Results

Outcome = Literal["adequate", "inadequate", "inconclusive"]
OUTCOMES_WORST_FIRST: tuple[Outcome, ...] = ("inadequate", "inconclusive", "adequate")


@dataclass(frozen=True)
class Verdict:
    outcome: Outcome
    reasons: tuple[Phrase, ...]
    """What makes it inadequate, the gravest first, and then what would leave it inconclusive."""
    utilisation: float | None
    """The largest of all the lines of the code check that are not waived."""
    remarks: tuple[Phrase, ...] = ()
    """What a reader must know even of an adequate beam, such as a waiver."""
    schedule: str = ""
    """The name of the schedule of beams that it is for, if it is not for the project's own beam."""
    omits_a_failure: bool = False
    """Whether a strength check that was not asked for would fail. The first remark says which."""

    @property
    def is_partial_pass(self) -> bool:
        return self.outcome == "adequate" and self.omits_a_failure


def _at(line: Verification) -> tuple[str | Quantity, ...]:
    return (f"at {line.location.name} (x = ", Quantity(line.x, SPAN), ")")


def _undeveloped_bars(beam: Beam, line: Verification) -> Iterator[Phrase]:
    """Bars that the drawing shows at the failing section, on its tension face, and that do not count."""
    composition = line.margin.case.composition
    for key, part in beam.parts.items():
        is_pulled = isinstance(part, BarsBase) and part.face == composition.tension_face
        if not is_pulled or key in composition.parts:
            continue
        # A section at the bars' very end may belong to the stretch beyond them.
        stretch = Extent(line.location.start, line.location.end)
        if beam.extents[key].holds(line.x) and beam.extents[key].overlaps(stretch):
            counted = beam.counted(key)
            where = (
                ("only from ", Quantity(counted[0].start, SPAN), " to ", Quantity(counted[0].end, SPAN))
                if counted
                else "nowhere"
            )
            yield joined(
                f" It lies within the development length of the bars '{part_name(key)}', which count ",
                where,
                ".",
            )


def _failed_line(project: Project, name: str, line: Verification) -> Phrase:
    demand, capacity = (Quantity(value, line.dimension) for value in (line.demand, line.capacity))
    what = f"{name} fails the code check" if line.kind == "check" else f"{name} fails '{line.title}'"
    figures = (
        ": ",
        demand,
        " against ",
        capacity,
        f", a utilisation of {utilisation_text(line.utilisation)}.",
    )
    undeveloped = _undeveloped_bars(project.beam, line) if line.kind != "detailing" else ()
    return joined(f"{what} ", _at(line), figures, " " if line.note else "", line.note, *undeveloped)


def _missed_target(result: CheckResult) -> Phrase:
    where = joined(", most of all ", _at(result.weakest.nominal)) if result.weakest else ""
    return joined(
        f"{capitalised(result.name)} misses its target of {result.target:g}, "
        f"with {result.estimate.beta_text(result.target)}",
        where,
        ".",
    )


def _failures(project: Project, results: Sequence[CheckResult]) -> Iterator[Phrase]:
    lines = sorted(
        (
            (capitalised(result.name), line)
            for result in results
            for line in result.verifications
            if not line.is_accepted
        ),
        key=lambda pair: -pair[1].utilisation,
    )
    missed = [result for result in results if result.verdict == "missed"]
    yield from (_failed_line(project, name, line) for name, line in lines if line.kind != "detailing")
    yield from map(
        _missed_target,
        sorted(missed, key=lambda result: result.estimate.beta_or_bound(0.0) - (result.target or 0.0)),
    )
    yield from (_failed_line(project, name, line) for name, line in lines if line.kind == "detailing")


def _labelled(project: Project, message: Message) -> Phrase:
    return joined(f"{label_of(project, message.key)}: " if message.key else "", message.phrase)


def _doubts(
    project: Project, results: Sequence[CheckResult], warnings: Iterable[Message]
) -> Iterator[Phrase]:
    if not results:
        yield "The project has no check."
    for result in results:
        name = capitalised(result.name)
        doubt = {
            "failed": f"{name} has no β. {result.estimate.explanation}",
            "no target": f"{name} has no target β.",
            "incomparable": f"{name} has a target for another period than the loads'.",
            "undecided": (
                f"{name} is too close to its target to tell, "
                f"with {result.estimate.beta_text(result.target)}: more samples would decide it."
            ),
        }
        yield from [doubt[result.verdict]] if result.verdict in doubt else ()
        for line in (
            line for line in result.verifications if line.underlies_model and not line.passes and line.waiver
        ):
            yield joined(
                f"{name}: '{line.title}' is waived ",
                _at(line),
                ", but the code's resistance does not hold without it.",
            )
        yield from (
            joined(f"{name}: ", message.phrase)
            for message in result.estimate.warnings
            if message.topic in UNRELIABLE_ESTIMATE
        )
    for message in warnings:
        if message.topic == OUT_OF_RANGE and message.bears_on(result.name for result in results):
            yield _labelled(project, message)


def verdict_on(project: Project, results: Sequence[CheckResult], warnings: Sequence[Message]) -> Verdict:
    failures, doubts = tuple(_failures(project, results)), tuple(_doubts(project, results, warnings))
    waived = [
        joined(
            f"'{line.title}' fails ",
            _at(line),
            f" at {utilisation_text(line.utilisation)}, and is waived: {line.waiver}",
        )
        for result in results
        for line in result.verifications
        if line.waiver and not line.passes
    ]
    utilisations = [line.utilisation for result in results if (line := result.code_governing)]
    outcome: Outcome = "inadequate" if failures else "inconclusive" if doubts else "adequate"
    chosen = [
        _labelled(project, message)
        for message in warnings
        if message.topic == OWN_CHOICE and message.bears_on(result.name for result in results)
    ]
    return Verdict(
        outcome, (*failures, *doubts), max(utilisations, default=None), (*dict.fromkeys(waived), *chosen)
    )


def _unasked(project: Project) -> list[type[BeamCheck]]:
    asked = {check.check_kind for check in project.beam_checks.values()}
    return [
        model
        for kind, model in BEAM_CHECKS.items()
        if kind not in asked and project.has_beam and project.checks
    ]


def own_factors(project: Project) -> Iterator[Phrase]:
    loads = {f"loads.{name}": load for name, load in project.loads.items()}
    tables: dict[str, Model | None] = {"factors": project.factors, **project.all_parts, **loads}
    changed = [
        f"{label_of(project, f'{key}.{field}')} {getattr(table, field):g}"
        for key, table in tables.items()
        if table
        for field, spec in specs_of(type(table)).items()
        if spec.replaces_code and getattr(table, field) is not None and table.applies(field)
    ]
    if changed:
        yield f"The code check takes these in place of the code's own factors: {'; '.join(changed)}."


def unasked_failures(project: Project) -> Iterator[Phrase]:
    """The verdict is on the checks that were asked for.

    One that was not, and would fail, is said beside it.
    """
    for model in (model for model in _unasked(project) if issubclass(model, StrengthCheck)):
        lines = code_check(project.beam, model.check_kind, model(**model.default_values))
        if failing := [line for line in lines if not line.is_accepted]:
            line = worst(failing)
            opening = (
                f"{model.title} is not part of this verdict. "
                "As the beam is entered it would FAIL the code check "
            )
            yield joined(opening, _at(line), f", at {utilisation_text(line.utilisation)}.")


def _beams_of(project: Project, name: str) -> Hashable:
    """A schedule and its repair assess the same beams, so either one's verdict stands for both."""
    return (name in project.studies and project.studies[name].assessment) or name


def unrun_schedules(project: Project, studies_run: Collection[str]) -> list[str]:
    run = {_beams_of(project, name) for name in studies_run}
    return [
        name
        for name, study in project.studies.items()
        if study.is_schedule and _beams_of(project, name) not in run
    ]


def project_verdict(results: Results, schedules: Iterable[Verdict | None] = ()) -> Verdict:
    """Where a schedule of beams was run, the project's own beam is only its template, and the verdict is the
    schedule's.
    """
    worst_first = sorted(filter(None, schedules), key=lambda own: OUTCOMES_WORST_FIRST.index(own.outcome))
    distinct: dict[Hashable, Verdict] = {}
    for own in worst_first:
        distinct.setdefault(_beams_of(results.project, own.schedule), own)
    found = list(distinct.values())
    verdict = _of_schedules(found) if found else _of_the_beam(results)
    unrun = [
        f"The beams of the schedule '{name}' have not been run."
        for name in unrun_schedules(results.project, [own.schedule for own in found])
    ]
    outcome = "inconclusive" if unrun and verdict.outcome == "adequate" else verdict.outcome
    return replace(verdict, outcome=outcome, reasons=(*verdict.reasons, *unrun))


def _of_schedules(found: Sequence[Verdict]) -> Verdict:
    outcome = min((verdict.outcome for verdict in found), key=OUTCOMES_WORST_FIRST.index)
    utilisation = max(
        (verdict.utilisation for verdict in found if verdict.utilisation is not None), default=None
    )
    reasons, remarks = (
        tuple(chain.from_iterable(own)) for own in zip(*((v.reasons, v.remarks) for v in found), strict=True)
    )
    return Verdict(
        outcome,
        reasons,
        utilisation,
        remarks,
        ", ".join(verdict.schedule for verdict in found),
        any(verdict.omits_a_failure for verdict in found),
    )


def _conditions(project: Project) -> Iterator[Phrase]:
    if not project.beam_checks:
        return
    if project.corrosion and project.corrosion.stopped:
        yield "The verdict depends on the corrosion being stopped."
    beam = project.beam
    for key in beam.parts:
        for x, force in support_anchorages(beam, key).items():
            yield (
                f"The verdict depends on anchoring {beam.nominal.part(key).label} into the support at x = ",
                Quantity(x, SPAN),
                ", for ",
                Quantity(force, FORCE, digits=3),
                ", by a detail that is not designed here.",
            )


def _of_the_beam(results: Results) -> Verdict:
    verdict = verdict_on(results.project, list(results.checks.values()), results.warnings)
    of_system = [
        message.phrase
        for message in (results.system.warnings if results.system else ())
        if message.topic == SYSTEM_SHORTFALL
    ]
    omitted = tuple(unasked_failures(results.project))
    remarks = (
        *omitted,
        *_conditions(results.project),
        *of_system,
        *own_factors(results.project),
        *verdict.remarks,
    )
    return replace(verdict, remarks=remarks, omits_a_failure=bool(omitted))


def not_checked(project: Project, studies_run: Collection[str] = ()) -> list[Phrase]:
    """What a verdict leaves out for this beam, from its checks, its code and its parts."""
    if not (project.has_beam and project.checks):
        return []
    beam = project.beam
    found: list[Phrase] = [f"{model.title}: the project does not ask for it." for model in _unasked(project)]
    found += [
        f"The beams of the schedule '{name}', which was not run."
        for name in unrun_schedules(project, studies_run)
    ]
    return [
        *found,
        *(
            message.phrase
            for message in beam_messages(beam, project.beam_checks.values())
            if message.kind == "not checked"
        ),
    ]
