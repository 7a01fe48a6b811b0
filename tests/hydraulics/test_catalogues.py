import pytest
from django.apps import apps
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.urls import reverse

from hydraulics import catalogues, shipped
from hydraulics.benches import BenchDefinition
from hydraulics.models import Bench, Fitting
from tests import factories

pytestmark = pytest.mark.django_db


def test_loading_again_changes_nothing():
    assert set(catalogues.load_shipped()) == {"unchanged"}


def test_every_shipped_entry_is_valid_and_has_a_source():
    for model in (*catalogues.TABLES.values(), Bench):
        for entry in model.objects.all():
            entry.full_clean()
            assert entry.source


def test_an_upgrade_updates_untouched_entries_and_keeps_edited_ones(monkeypatch):
    Fitting.objects.filter(key="union").update(le_d=7)
    old = shipped.table
    newer = [row | {"le_d": "99"} if row["le_d"] else row for row in old("fittings")]
    monkeypatch.setattr(shipped, "table", lambda name: newer if name == "fittings" else old(name))
    catalogues.load_shipped()
    assert Fitting.objects.get(key="union").le_d == 7
    assert Fitting.objects.get(key="globe-valve").le_d == 99


def test_the_upao_bench_ships_whole():
    bench = Bench.objects.get(key="upao").definition
    totals = {
        group: sum(cost.total for cost in bench.costs if cost.group == group)
        for group in ("material", "labour", "indirect")
    }
    assert totals == pytest.approx({"material": 1403.90, "labour": 405, "indirect": 850})
    assert [len(path.sections) for path in bench.paths] == [1, 1, 1, 1, 6]
    assert BenchDefinition.from_toml(bench.to_toml()) == bench


def test_a_bad_bench_names_the_place_and_the_cause():
    document = shipped.bench_documents()["upao"].replace("length = 1.83", "length = -1")
    with pytest.raises(ValidationError) as raised:
        Bench(name="x", document=document).full_clean()
    assert "paths[0].sections[0].length: It must be more than 0" in raised.value.messages[0]


def test_every_admin_page_opens(admin_client, assignment, student):
    factories.graded(assignment, student)
    for model in filter(admin.site.is_registered, apps.get_models()):
        name = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        assert admin_client.get(reverse(f"{name}_changelist")).status_code == 200
        if first := model.objects.first():
            assert admin_client.get(reverse(f"{name}_change", args=[first.pk])).status_code == 200
