import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydraulics.engine import energy, friction, grade_lines, hazen_williams, series
from hydraulics.engine.system import METHODS, Fitting, Segment, System
from hydraulics.engine.water import Liquid

fittings = st.builds(Fitting, k=st.floats(0, 10)) | st.builds(Fitting, le_d=st.floats(1, 400))
segments = st.builds(
    Segment,
    st.floats(0.5, 2000),
    st.floats(0.004, 1),
    st.sampled_from([0, 1.5e-6, 4.6e-5, 1e-3]),
    st.lists(fittings, max_size=3),
    st.floats(80, 150),
)
systems = st.builds(
    System,
    st.lists(segments, min_size=1, max_size=4),
    st.floats(1, 95).map(Liquid.water),
    exit_velocity_head=st.booleans(),
    method=st.sampled_from(METHODS),
)
flows = st.floats(-6, -1).map(lambda power: 10**power)


@given(systems)
def test_head_rises_with_flow_through_every_regime(system):
    assert np.all(np.diff(system.curve(np.geomspace(1e-7, 1, 3000)).tdh) > 0)


@pytest.mark.parametrize("method", friction.METHODS)
@pytest.mark.parametrize("limit", [2000, 4000])
def test_friction_is_continuous_at_both_ends_of_the_transition(method, limit):
    below, above = friction.factor(np.array([limit - 1e-6, limit + 1e-6]), 1e-3, method)
    assert below == pytest.approx(above, rel=1e-8)


@given(systems, flows)
def test_flow_from_head_undoes_head_from_flow(system, flow):
    assert series.flow_for_head(system, system.tdh(flow)) == pytest.approx(flow, rel=1e-9)


@given(systems, flows)
def test_the_diameter_for_a_flow_and_its_head_is_the_systems_own(system, flow):
    first = System(system.segments[:1], system.liquid, method=system.method)
    diameter = series.diameter_for(first, {0}, flow, first.tdh(flow))
    assert diameter == pytest.approx(first.segments[0].diameter, rel=1e-9)


def test_the_classic_problems_take_arrays():
    system = System([Segment(100, 0.05)], Liquid.water(20))
    flows = np.array([0.001, 0.002])
    heads = system.curve(flows).tdh
    assert series.flow_for_head(system, heads) == pytest.approx(flows)
    assert series.diameter_for(system, {0}, flows, heads) == pytest.approx([0.05, 0.05])


@given(systems, flows)
def test_the_elements_use_up_the_whole_head(system, flow):
    last = list(grade_lines.elements(system, flow))[-1]
    left = last.hydraulic_grade if system.exit_velocity_head else last.energy_grade
    assert left == pytest.approx(0, abs=1e-9 * system.tdh(flow))


@given(st.lists(st.floats(0.5, 20), min_size=8, max_size=8), st.sampled_from(list(energy.SIGNS)))
def test_the_energy_equation_gives_back_any_term(values, unknown):
    terms = dict(zip(sorted(energy.SIGNS.keys() - {"elevation_2"}), values, strict=True))
    terms["elevation_2"] = energy.solve("elevation_2", 9.8, **terms)
    removed = terms.pop(unknown)
    assert energy.solve(unknown, 9.8, **terms) == pytest.approx(removed, rel=1e-8, abs=1e-9)


@pytest.mark.parametrize("name", hazen_williams.FORMS)
@given(values=st.lists(st.floats(0.05, 150), min_size=4, max_size=4), us=st.booleans())
def test_each_hazen_williams_form_gives_back_any_variable(name, values, us):
    law = hazen_williams.form(name, "c", us=us)
    known = dict(zip(law.exponents, values, strict=False))
    known[law.subject] = law.solve(law.subject, **known)
    for unknown, value in known.items():
        assert law.solve(unknown, **known) == pytest.approx(value)
