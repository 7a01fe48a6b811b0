"""The calculators, each declared once. Its page, its API route and its schema follow from that."""

from django.utils.translation import gettext_lazy as _

from hydraulics.calculators import energy, fluid, hazen_williams, losses, series, sizing, system

GROUPS = {
    _("Liquids and flow"): (
        fluid.LIQUID,
        fluid.PRESSURE,
        fluid.CONTINUITY,
        fluid.REYNOLDS,
        energy.ENERGY,
    ),
    _("Head loss"): (
        losses.FRICTION_FACTOR,
        losses.DARCY_WEISBACH,
        losses.MINOR_LOSS,
        losses.AREA_CHANGE,
        hazen_williams.HAZEN_WILLIAMS,
        hazen_williams.GROOVED_RUN,
    ),
    _("Pipes and pumps"): (
        series.HEAD,
        series.FLOW,
        series.DIAMETER,
        sizing.PIPE_SIZE,
        sizing.PUMP_POWER,
        system.SYSTEM,
    ),
}
CALCULATORS = {calculator.slug: calculator for group in GROUPS.values() for calculator in group}
