"""Where a system's head goes: each element's loss, and the grade lines along the pipes."""

from collections.abc import Iterator
from dataclasses import dataclass

from hydraulics.engine import minor_losses
from hydraulics.engine.flow import velocity_head
from hydraulics.engine.system import System


@dataclass(frozen=True)
class Element:
    """A segment's pipe, or one of its fittings, with the grade lines at its downstream end.

    Heads are above the source's surface, with the pump at the inlet. A segment's fittings are
    taken to stand at its end.
    """

    segment: int
    fitting: int | None
    name: str
    velocity: float
    loss: float
    distance: float
    energy_grade: float
    hydraulic_grade: float


def elements(system: System, flow: float) -> Iterator[Element]:
    distance, energy = 0.0, system.tdh(flow)
    for index, segment in enumerate(system.segments):
        state = system.through(segment, flow)
        velocity = float(state.velocity)
        losses: list[tuple[int | None, str, float]] = [
            (None, segment.name, float(state.friction_loss))
        ]
        for number, fitting in enumerate(segment.fittings):
            loss = minor_losses.head_loss(segment.k_of(fitting, state.factor), velocity)
            losses.append((number, fitting.name, float(loss)))
        distance += segment.length
        for place, name, loss in losses:
            energy -= loss
            hydraulic = energy - float(velocity_head(velocity))
            yield Element(index, place, name, velocity, loss, distance, energy, hydraulic)
