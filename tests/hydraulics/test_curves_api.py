import csv

import pytest

from tests import samples

PIPE = {"length": 0.9, "diameter": 0.028, "roughness": 1.5e-6}


def curve(api, **system):
    body = {"flows": [0.001], "segments": [PIPE]} | system
    return api().post("/api/v1/system-curves/", body, format="json")


def test_the_upao_curves_match_the_recomputed_ones_to_2_mm(api):
    reply = (
        api().get("/api/v1/benches/upao/curves/?flows=0,0.0002,0.0004,0.0006,0.0008,0.001").json()
    )
    points = [point for path in reply["paths"] for point in path["points"]]
    with (samples.FIXTURES / "bench_system_curves.csv").open() as file:
        for point, row in zip(points, csv.DictReader(file), strict=True):
            for name in ("friction_loss", "minor_loss", "tdh"):
                assert point[name] == pytest.approx(float(row[f"{name}_m"]), abs=0.002)
    assert reply["critical_path"] == "5"


def test_a_described_system_gives_the_curve_of_path_1(api):
    suction = PIPE | {"fittings": [{"le_d": 36, "ft": 0.014}]}
    fittings = [{"le_d": 6, "ft": 0.012}, {"le_d": 30, "ft": 0.012, "count": 21}, {"k": 0.59}]
    discharge = {"length": 5.57, "pipe": "pvc-1.5", "fittings": fittings}
    options = {"static_head": 1.3, "temperature": 10, "friction_method": "moody"}
    reply = curve(api, flows=[0, 0.001], segments=[suction, discharge], **options).json()
    assert [point["tdh"] for point in reply["points"]] == pytest.approx([1.3, 1.7422], abs=2e-4)
    assert reply["warnings"] == []


def test_a_catalogue_fitting_takes_the_fully_turbulent_factor(api):
    reply = curve(api, segments=[PIPE | {"fittings": [{"fitting": "globe-valve"}]}]).json()
    assert reply["points"][0]["minor_loss"] == pytest.approx(340 * 0.0107 * 0.13443, rel=0.005)


def test_delivery_pressure_and_the_exit_add_their_heads(api):
    plain = curve(api).json()["points"][0]["tdh"]
    more = curve(api, delivery_pressure=97_920, exit_velocity_head=True).json()["points"][0]["tdh"]
    assert more - plain == pytest.approx(10 + 0.13443, abs=0.001)


def test_the_transition_zone_gets_a_warning(api):
    (warning,) = curve(api, flows=[6.6e-5]).json()["warnings"]
    assert (warning["code"], warning["where"]) == ("transition_zone", "segments[0]")


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"flows": [-1]}, "flows"),
        ({"flows": ["nan"]}, "flows"),
        ({"flows": [0] * 10_001}, "flows"),
        ({"static_head": "inf"}, "static_head"),
        ({"segments": [PIPE] * 501}, "segments"),
        ({"segments": [PIPE | {"diameter": 0}]}, "diameter"),
        ({"segments": [PIPE | {"roughness": 0.1}]}, "roughness"),
        ({"segments": [{"length": 1, "pipe": "no-such"}]}, "pipe"),
        ({"segments": [PIPE | {"fittings": [{"k": 1, "le_d": 1}]}]}, "fittings"),
        ({"friction_method": "hazen_williams"}, "segments"),
    ],
)
def test_a_bad_value_gets_a_400_that_names_its_field(api, change, field):
    reply = curve(api, **change)
    assert reply.status_code == 400
    assert field in reply.content.decode()


def test_the_stated_limits_are_accepted(api):
    reply = curve(api, flows=[i * 1e-6 for i in range(10_000)], segments=[PIPE] * 500)
    assert len(reply.json()["points"]) == 10_000


@pytest.mark.parametrize("flows", ["", "a", "nan", "0,inf", "-1"])
def test_bad_flows_for_a_bench_are_refused(api, flows):
    reply = api().get(f"/api/v1/benches/upao/curves/?flows={flows}")
    assert (reply.status_code, list(reply.json())) == (400, ["flows"])
