"""How well a run agrees with theory."""

from labs.marking import uncertainty
from labs.marking.report import Deviation
from labs.marking.rubric import Rubric
from labs.marking.runs import Run
from labs.marking.uncertainty import Uncertainty
from labs.procedures.declaration import Comparison
from labs.procedures.steps import percent_deviation, transition_span


def comparison_of(run: Run) -> Comparison | None:
    for comparison in run.working.procedure.comparisons:
        if comparison.experimental in run.known and run.known.get(comparison.theoretical):
            return comparison
    return None


def deviation_of(run: Run, rubric: Rubric, method: str) -> Deviation | None:
    comparison = comparison_of(run)
    if comparison is None:
        return None
    known = run.known
    in_question = run.working.procedure.steps[comparison.theoretical].span is not None
    return judge(
        comparison,
        known[comparison.experimental],
        known[comparison.theoretical],
        rubric,
        spread=uncertainty.propagate(run, comparison),
        span=transition_span(known["reynolds"], known["relative_roughness"], method)
        if in_question
        else None,
        reference=run.section.reference if run.section else None,
    )


def judge(
    comparison: Comparison,
    experimental: float,
    theoretical: float,
    rubric: Rubric,
    *,
    spread: Uncertainty | None,
    span: tuple[float, float] | None = None,
    reference: float | None = None,
) -> Deviation:
    """The band follows the instructor's `reference` if there is one, and theory otherwise."""
    if span:
        theoretical = min(max(experimental, span[0]), span[1])
    target = reference or theoretical
    percent = float(percent_deviation(experimental, theoretical, rubric.basis))
    marked = float(percent_deviation(experimental, target, rubric.basis))
    deviation = Deviation(
        quantity=comparison.quantity,
        basis=rubric.basis,
        band=rubric.bands(comparison.quantity).band(marked),
        percent=percent,
        experimental=experimental,
        theoretical=theoretical,
        theory_range=span,
        reference=reference,
        reference_percent=marked if reference else None,
    )
    if spread:
        larger = max(abs(experimental), theoretical)
        deviation.uncertainty = spread.of_experimental
        deviation.uncertainty_percent = (
            100 * spread.of_difference / (larger if rubric.basis == "larger" else theoretical)
        )
        deviation.main_source = spread.main_source
        deviation.within_uncertainty = abs(experimental - target) <= spread.of_difference
        if deviation.within_uncertainty:
            deviation.band = "good"
    return deviation
