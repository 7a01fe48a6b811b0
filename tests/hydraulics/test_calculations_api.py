import csv
import json

import fluids
import pytest

from hydraulics.api.inputs import request_example
from hydraulics.calculators import CALCULATORS
from tests import samples

with (samples.FIXTURES / "hazen_williams_examples.csv").open() as file:
    EXAMPLES = list(csv.DictReader(file))
PIPE = {"length": 60, "diameter": 0.0525, "roughness": 4.6e-5, "fittings": [{"k": 2.4}]}
WATER = {"density": 1000, "viscosity": 1e-6}
FOOT, GPM = 0.3048, 6.30901964e-5


@pytest.fixture
def post(api):
    return lambda slug, **body: api().post(f"/api/v1/calculations/{slug}/", body, format="json")


@pytest.fixture
def result(post):
    def solved(slug, **body):
        reply = post(slug, **body)
        assert reply.status_code == 200, reply.json()
        return reply.json() | {"codes": [own["code"] for own in reply.json()["warnings"]]}

    return solved


def loss_by_fluids(flow, diameter):
    velocity = flow / (3.141592653589793 / 4 * diameter**2)
    factor = fluids.friction_factor(velocity * diameter / 1e-6, 4.6e-5 / diameter)
    return fluids.head_from_K(factor * 60 / diameter + 2.4, velocity, g=9.81)


@pytest.mark.parametrize("row", EXAMPLES, ids=lambda row: f"{row['form']}-{row['solve_for']}")
def test_the_published_hazen_williams_examples_hold(result, row):
    values = {name: float(text) for name, text in list(row.items())[3:] if text}
    found = result("hazen-williams", form=row["form"], solve_for=row["solve_for"], values=values)
    assert found["value"] == pytest.approx(float(row["expected"]), rel=0.0002)


@pytest.mark.parametrize(
    ("form", "unknown", "constants", "values", "expected"),
    [
        ("flow", "flow", "si", {"diameter": 0.2, "slope": 0.01}, 0.85 * 0.0314159 * 120 * 0.05**0.63 * 0.01**0.54),
        ("flow", "flow", "si", {"area": 2, "hydraulic_radius": 0.5, "head_loss": 1, "length": 100}, 0.85 * 2 * 120 * 0.5**0.63 * 0.01**0.54),
        ("flow", "diameter", "us", {"flow": FOOT**3, "slope": 0.01}, FOOT * (2.31 / (120 * 0.01**0.54)) ** 0.38),
        ("pressure_gradient", "pressure_gradient", "si", {"flow": 0.02, "diameter": 0.1}, 1e5 * 6.06e5 * 10**1.85 / 100**4.87),
        ("pressure_gradient", "pressure_gradient", "us", {"flow": 240 * GPM, "diameter": 0.1016}, 6894.757 / FOOT * 4.52 * 2**1.85 / 4**4.87),
    ],
)  # fmt: skip
def test_the_other_forms_keep_their_constants(result, form, unknown, constants, values, expected):
    problem = {"form": form, "solve_for": unknown, "constants": constants}
    found = result("hazen-williams", values=values | {"c": 120}, **problem)
    assert found["value"] == pytest.approx(expected, rel=1e-5)


def test_hazen_williams_warns_outside_its_range(result):
    values = {"velocity": 4, "c": 120, "diameter": 0.02, "temperature": 70}
    found = result("hazen-williams", form="diameter", solve_for="slope", values=values)
    assert found["codes"] == ["diameter_range", "velocity_range", "temperature_range"]


def test_the_courses_pump_example(result):
    found = result("pump-power", flow=0.001, tdh=3.54, temperature=10)
    assert (round(found["horsepower"], 3), found["motor_horsepower"]) == (0.077, 0.5)
    assert result("pump-power", flow=0.001, tdh=20, safety_factor=1.5)["motor_horsepower"] == 0.75


def test_a_grooved_run_adds_its_fittings_to_its_length(result):
    found = result("grooved-run", size="dn100", length=30, flow=0.02, coupling=6, elbow_90=2)
    length = 30 + 6 * 0.18 + 2 * 2.30
    bar = length * 6.06e5 * (1200 / 120) ** 1.85 / 102.26**4.87
    names = ("equivalent_length", "pressure_drop_bar", "pressure_drop_psi")
    assert [found[name] for name in names] == pytest.approx([length, bar, 14.50377 * bar])


def test_the_three_classic_problems(result):
    head = loss_by_fluids(0.004, 0.0525)
    assert result("head-from-flow", flow=0.004, segments=[PIPE], **WATER)["tdh"] == pytest.approx(
        head
    )
    found = result("flow-from-head", head=head + 2, static_head=2, segments=[PIPE], **WATER)
    assert found["flow"] == pytest.approx(0.004)

    unsized = [PIPE | {"diameter": None}]
    found = result(
        "diameter-for-flow", flow=0.004, head=3, segments=unsized, series="steel-sch40", **WATER
    )
    assert loss_by_fluids(0.004, found["diameter"]) == pytest.approx(3)
    assert found["pipe"] == "steel-sch40-2.5"


def test_the_energy_equation_gives_the_flow_of_a_venturi(result):
    values = {"pressure_1": 20_000, "diameter_1": 0.1, "diameter_2": 0.05, "density": 1000}
    expected = fluids.flow_meter_discharge(0.1, 0.05, 20_000, 0, 1000, C=1) / 1000
    assert result("energy", solve_for="flow", values=values)["value"] == pytest.approx(expected)


def test_a_pressure_comes_on_both_scales_with_a_warning_below_vacuum(result):
    values = {"elevation_2": 12, "density": 1000}
    found = result("energy", solve_for="pressure_2", pressures="absolute", values=values)
    assert (found["gauge_pressure"], found["value"]) == pytest.approx((-117_720, -16_395))
    assert found["codes"] == ["below_vacuum"]


@pytest.mark.parametrize(
    ("slug", "body", "expected"),
    [
        ("liquid", {"temperature": 10}, {"viscosity": 1.303e-6, "specific_weight": 9807.0}),
        ("liquid", {"density": 900, "dynamic_viscosity": 0.09}, {"viscosity": 1e-4}),
        ("pressure", {"head": 10, "density": 1000}, {"absolute_pressure": 199_425.0}),
        ("continuity", {"volume": 0.02, "time": 28.4, "diameter": 0.043}, {"velocity": 0.4849}),
        ("reynolds", {"velocity": 0.1, "diameter": 0.03, "viscosity": 1e-6}, {"regime": "transition"}),
        ("friction-factor", {"reynolds": 1000}, {"friction_factor": 0.064, "ft": None}),
        ("minor-loss", {"velocity": 2, "diameter": 0.05, "le_d": 30, "ft": 0.02}, {"head_loss": 0.1223, "equivalent_length": 1.5}),
        ("area-change", {"diameter": 0.05, "outlet_diameter": 0.1, "flow": 0.002}, {"k": 0.5625, "k_velocity": "upstream"}),
        ("area-change", {"diameter": 0.1, "outlet_diameter": 0.05, "flow": 0.003}, {"k": 0.37, "k_velocity": "downstream", "head_loss": 0.04402}),
        ("pipe-size", {"flow": 0.0063, "diameter": 0.03, "limit": "plastic"}, {"velocity_ok": False, "typical_suction": "2 1/2", "max_diameter": 0.1156}),
    ],
)  # fmt: skip
def test_results_worked_by_other_means(result, slug, body, expected):
    found = result(slug, **body)
    for name, value in expected.items():
        assert found[name] == (pytest.approx(value, rel=1e-3) if type(value) is float else value)


@pytest.mark.parametrize(
    ("static_head", "curve", "code"),
    [(40, [[0, 30], [0.01, 0]], "pump_too_weak"), (0, [[0, 30], [0.001, 29]], "beyond_pump_curve")],
)
def test_curves_that_do_not_cross_say_why(result, static_head, curve, code):
    found = result("system", static_head=static_head, pump_curve=curve, segments=[PIPE])
    assert (found["flow"], found["codes"]) == (None, [code])


def test_the_operating_point_lies_on_both_curves(result):
    found = result("system", pump_curve=[[0, 30], [0.01, 0]], segments=[PIPE], **WATER)
    assert found["tdh"] == pytest.approx(30 - 3000 * found["flow"])
    losses = sum(element["loss"] for element in found["elements"])
    assert losses == pytest.approx(loss_by_fluids(found["flow"], 0.0525))


@pytest.mark.parametrize(
    ("slug", "body", "field"),
    [
        ("hazen-williams", {"form": "diameter", "solve_for": "c", "values": {}}, '"velocity"'),
        ("hazen-williams", {"form": "diameter", "solve_for": "flow", "values": {}}, "solve_for"),
        ("hazen-williams", {"form": "flow", "solve_for": "c", "values": {"flow": "NaN"}}, '"flow"'),
        ("energy", {"solve_for": "velocity_2", "values": {"elevation_2": 1}}, "solve_for"),
        ("pressure", {"head": 1, "gauge_pressure": 1}, "gauge_pressure"),
        ("flow-from-head", {"head": 1, "static_head": 2, "segments": [PIPE]}, '"head"'),
        ("system", {"pump_curve": [[1, 1], [0, 2]], "segments": [PIPE]}, "pump_curve"),
    ],
)
def test_a_problem_with_no_answer_names_the_field(post, slug, body, field):
    reply = post(slug, **body)
    assert reply.status_code == 400
    assert field in reply.content.decode()


@pytest.mark.parametrize("slug", CALCULATORS)
def test_the_example_in_the_schema_works(result, slug):
    found = result(slug, **request_example(CALCULATORS[slug]))
    assert any(isinstance(value, float) for value in found.values())


@pytest.mark.parametrize(
    ("body", "status"),
    [('{"reynolds": NaN}', 400), ("[" * 50_000, 400), (json.dumps([0] * 1_000_000), 413)],
    ids=["nan", "deep", "large"],
)
def test_a_body_that_is_no_problem_is_refused(api, body, status):
    route = "/api/v1/calculations/friction-factor/"
    reply = api().post(route, body, content_type="application/json")
    assert (reply.status_code, list(reply.json())) == (status, ["detail"])
