"""The manual's examples run, and its links and settings exist."""

import doctest
import re
from pathlib import Path

import pytest

from hydraulics.benches import BenchDefinition
from hydraulics.calculators import CALCULATORS
from labs.procedures import MISTAKES
from tests import samples
from tests.sites import PASSWORD, Site

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_the_api_examples_run(tmp_path, monkeypatch):
    monkeypatch.setenv("AFORO_DEMO_PASSWORD", PASSWORD)
    with Site(tmp_path) as site:
        text = page("api.md").replace("http://127.0.0.1:8000", site.url)
        examples = doctest.DocTestParser().get_doctest(text, {}, "api.md", "docs/api.md", 0)
        failures = []
        outcome = doctest.DocTestRunner().run(examples, out=failures.append)
    assert outcome.attempted > 20
    assert not failures, "".join(failures)


def test_the_example_bench_grades_a_sheet():
    bench = BenchDefinition.from_toml(re.search(r"```toml\n(.*?)```", page("benches.md"), re.S)[1])
    [row] = samples.rows(samples.grade("Accesorio;Q (L/s);Δh (mm)\nCodo de 90°;0,2;80", bench))
    assert (row.section, row.computed["le_d_theoretical"]) == ("elbow", 30)


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    targets = re.findall(r"\]\((?!http)([^)#]+)", path.read_text("utf-8"))
    assert [target for target in targets if not (path.parent / target).exists()] == []


def test_every_setting_slip_and_calculator_is_listed():
    variables = re.findall(r'"(AFORO_\w+)"', (ROOT / "config/settings.py").read_text("utf-8"))
    lists = {"operating.md": variables, "marking.md": MISTAKES, "api.md": CALCULATORS}
    assert [
        key for name, keys in lists.items() for key in keys if f"`{key}`" not in page(name)
    ] == []
