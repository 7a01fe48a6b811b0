import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from pytest_django.asserts import assertContains, assertNotContains

from hydraulics.calculators import CALCULATORS
from hydraulics.catalogues import TABLES

pytestmark = pytest.mark.django_db


def answers(page):
    return [str(text) for _, text in page.context["work"].answers]


def query_of(reply):
    return dict(parse_qsl(urlsplit(reply.url).query, keep_blank_values=True))


@pytest.mark.parametrize("slug", CALCULATORS)
def test_a_calculator_opens_solved_and_gives_the_same_in_us_units(client, slug):
    route = f"/calculators/{slug}/"
    si = client.get(route)
    assertContains(si, "<math")
    us = client.get(route, query_of(client.get(route, {**si.context["form"].data, "switch": ""})))

    assert us.context["form"].us
    # The US forms of Hazen-Williams have rounded constants of their own.
    tolerance = 0.01 if slug in ("hazen-williams", "grooved-run") else 1e-5
    for step in si.context["work"].steps:
        key = step.result.variable.key
        assert us.context["work"][key] == pytest.approx(si.context["work"][key], rel=tolerance)


@pytest.mark.parametrize("slug", [slug for slug, own in CALCULATORS.items() if own.narrow])
@pytest.mark.parametrize("units", ["si", "us"])
def test_every_unknown_that_a_page_offers_is_worked_out(client, slug, units):
    route = f"/calculators/{slug}/"
    first = client.get(route).context["form"].fields
    for form in dict(first["form"].choices) if "form" in first else [""]:
        query = {"form": form, "units": units, "head_added": "300"}
        for unknown, _ in client.get(route, query).context["form"].fields["solve_for"].choices:
            page = client.get(route, query | {"solve_for": unknown})
            assert page.context["work"] or slug == "energy", (form, unknown)
            assertNotContains(page, "$")


def test_a_result_shows_its_formula_with_the_numbers_in_us_units(client):
    query = {"units": "us", "velocity": "5", "diameter": "6", "viscosity": "1,25e-5"}
    page = client.get("/calculators/reynolds/", query)
    assert answers(page) == ["200000", "turbulent"]
    assert re.search(r"0\.5</mtext>.{0,80}ft</mtext>", page.text)


def test_a_number_may_bring_its_own_unit(client):
    page = client.get("/calculators/continuity/", {"flow": "3,6 m3/h", "diameter": '1 1/2"'})
    assert answers(page)[-1] == "0.8771 m/s"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is required"),
        ("-2", "more than zero"),
        ("2 kg", "cannot be in kg"),
        ("<b>", "a number"),
    ],
)
def test_a_bad_value_stays_in_its_field_beside_the_cause(client, text, message):
    page = client.get("/calculators/reynolds/", {"flow": "0,7", "diameter": text})
    assert message in page.context["form"].errors["diameter"][0]
    assertContains(page, 'value="0,7"')


def test_segments_and_fittings_are_added_and_removed(client):
    route, query = "/calculators/system/", {"flow": "1", "s1-length": "10", "s1-pipe": "pvc-1"}
    query = query_of(client.get(route, query | {"add": "s1-f1"}))
    page = client.get(route, query)
    assertContains(page, 'name="s1-f1-k"')
    assertNotContains(page, "errorlist")

    del query["editing"]
    assertContains(client.get(route, query), "Give one of K, Le/D and a fitting.")
    work = client.get(route, query | {"s1-f1-k": "2"}).context["work"]
    assert work["minor_loss"] == pytest.approx(2 * 0.13443, rel=1e-4)
    page = client.get(route, query | {"s1-f1-k": "2", "remove": "s1-f1"}, follow=True)
    assert page.context["work"]["minor_loss"] == 0


def test_the_system_downloads_as_csv(client):
    lines = client.get("/calculators/system/?download").getvalue().decode("utf-8-sig").splitlines()
    assert lines[0].startswith("Flow (L/s),Friction loss (m)")
    assert lines[1] == "0.0,0.0,0.0,12.0"
    assert lines[-1].startswith("2 · Standard elbow 90,")


def test_the_benchs_page_has_its_curves_pump_and_costs(client):
    page = client.get("/benches/upao/")
    assert len(page.context["chart"].traces) == 5
    for text in ("Path 5 is the critical one", "0.5 hp", "1403.90", "2658.90"):
        assertContains(page, text)


@pytest.mark.parametrize("name", TABLES)
def test_a_catalogue_is_open_to_anyone_as_a_page_and_in_the_api(client, name):
    listed = client.get(f"/api/v1/{name}/").json()
    assert listed["count"] == len(client.get(f"/catalogues/{name}/").context["rows"]) > 0
    first = listed["results"][0]
    assert client.get(f"/api/v1/{name}/{first['key']}/").json() == first


def test_the_api_gives_sizes_in_si(client):
    assert client.get("/api/v1/pipes/pvc-1.5/").json()["diameter"] == 0.043
    assert client.get("/api/v1/materials/pvc/").json()["roughness"] == 1.5e-6


def test_a_search_ignores_accents(client):
    page = client.get("/catalogues/fittings/?q=valvula+globo", headers={"Accept-Language": "es"})
    assert [entry.key for entry, _ in page.context["rows"]] == ["globe-valve"]
