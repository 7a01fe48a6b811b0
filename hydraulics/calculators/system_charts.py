"""The system builder's charts, in the page's units."""

from collections.abc import Iterator, Sequence

import numpy as np
from django.utils.translation import gettext as _

from hydraulics import charts
from hydraulics.calculators import variables as v
from hydraulics.calculators.work import Work
from hydraulics.charts import Chart, axis
from hydraulics.engine.grade_lines import Element
from hydraulics.engine.pumps import PumpCurve
from hydraulics.units import Unit


def charts_of(work: Work, pump: PumpCurve | None) -> Iterator[Chart]:
    flows, heads = v.FLOW.unit(us=work.us), v.HEAD.unit(us=work.us)
    curve = work["curve"]
    traces = [charts.line(_("System"), curve.flow / flows.size, curve.tdh / heads.size)]
    if pump:
        x, y = np.array(pump.points).T
        traces.append(charts.line(_("Pump"), x / flows.size, y / heads.size, 1))
    if "tdh" in work:
        point = ([flows.from_si(work["flow"])], [heads.from_si(work["tdh"])])
        traces.append(charts.points(_("Operating point"), *point, style=4))
    y_axis = axis(f"{v.HEAD.label} ({heads.symbol})", rangemode="tozero")
    yield Chart(_("System curve"), traces, axis(f"{v.FLOW.label} ({flows.symbol})"), y_axis)
    if "elements" in work:
        yield _grade_lines(work["elements"], heads)


def _grade_lines(elements: Sequence[Element], unit: Unit) -> Chart:
    places: list[tuple[float, float, float]] = []
    start = 0.0
    for own in elements:
        places.append((start, own.energy_grade + own.loss, own.hydraulic_grade + own.loss))
        places.append((own.distance, own.energy_grade, own.hydraulic_grade))
        start = own.distance
    distance, energy, hydraulic = np.array(places).T / unit.size
    return Chart(
        _("Grade lines"),
        [
            charts.line(_("Energy grade line"), distance, energy),
            charts.line(_("Hydraulic grade line"), distance, hydraulic, 1),
        ],
        axis(f"{_('Distance from the pump')} ({unit.symbol})"),
        axis(f"{_('Head above the source')} ({unit.symbol})"),
    )
