"""The shapes that other benches' sheets have. Each expected figure is worked out in the test."""

import io
import math

import openpyxl
import pytest

from tests import samples

PIPE = "D = 20 mm\nL = 1 m\n"


def computed(sheet, key, bench=None):
    return [row.computed[key] for row in samples.rows(samples.grade(sheet, bench))]


def workbook(*tabs, merged=()):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for rows in tabs:
        tab = book.create_sheet()
        for row in rows:
            tab.append(row)
    for area in merged:
        tab.merge_cells(area)
    book.save(output)
    return output.getvalue()


@pytest.mark.parametrize(
    ("table", "flow"),
    [
        ("V (L);t1 (s);t2 (s);t3 (s);Δh (cm)\n10;20;25;40;12", (0.5 + 0.4 + 0.25) / 3000),
        ("V (L);t (s);Δh (cm)\n10;20;12\n;25;\n;40;", (0.5 + 0.4 + 0.25) / 3000),
        ("V (L);Tiempo (s);;Δh (cm)\n;1;2;\n10;20;25;12", 0.45 / 1000),
        ("T (°C);masa (kg);T (s);Δh (cm)\n20;10;20;12", 0.5 / 998.2),
        ("Tank area = 0.2 m2\nrise (cm);t (s);Δh (cm)\n5;20;12", 0.0005),
        ("V (lt);t;V (m/s);Δh (cm)\n10;0:20.00;1,59;12", 0.0005),
        ("Q (×10⁻⁵ m³/s);Δh (cm)\n50;12", 0.0005),
        ("Q (L/s);Δh (cm)\n0;0\n0,5;12", 0.0005),
        ("Q (gpm);Δh (in)\n8;5", 8 * 3.785412 / 60_000),
    ],
)
def test_each_way_to_measure_a_flow(table, flow):
    assert computed(PIPE + table, "flow") == pytest.approx([flow], rel=1e-4)


@pytest.mark.parametrize(
    ("sheet", "bench", "head"),
    [
        (PIPE + "Q (L/s);p1 (kPa);p2 (kPa)\n0,5;110;100", None, 10_000 / 9792),
        (PIPE + "Q (L/s);Δp (mmHg)\n0,5;10", None, 0.136),
        ("path;Q (mL/s);Δh (mmHg)\n2;20;200", "small-bore", 2.52),
        ("path;Q (mL/s);h1 (mm);h2 (mm)\n2;20;350;150", "small-bore", 2.52),
        ("path;Q (mL/s);h1 (mm);h2 (mm)\n1;3;350;250", "small-bore", 0.1),
        ("Q (mL/s);h1 (mm);h2 (mm)\n3;350;250", "small-bore", 0.1),
        ("Q (mL/s);h1 (mmHg);h2 (mmHg)\n20;350;150", "small-bore", 2.52),
        ("Q (mL/s);Δh (mmHg)\n20;200", "small-bore", 2.52),
    ],
)
def test_each_way_to_measure_a_head(sheet, bench, head):
    assert computed(sheet, "head_difference", bench) == pytest.approx([head], rel=0.002)


@pytest.mark.parametrize(
    "table",
    [
        "Q (L/s);Δh codo 90° (mm);Δh codo a inglete (mm)\n0,3;40;70\n0,4;72;125",
        "Q (L/s);Elbow;;Mitre;\n;h1 (mm);h2 (mm);h1 (mm);h2 (mm)\n0,3;300;260;250;180\n0,4;372;300;325;200",
        "Q (L/s);h7 (mm);h8 (mm);h9 (mm);h10 (mm)\n0,3;300;260;250;180\n0,4;372;300;325;200",
    ],
)
def test_one_row_per_flow_with_a_column_or_a_pair_of_taps_per_fitting(table):
    found = samples.rows(samples.grade(table, "fittings-panel"))
    assert [row.section for row in found] == ["elbow", "mitre"] * 2
    assert [row.computed["head_difference"] for row in found] == pytest.approx(
        [0.04, 0.07, 0.072, 0.125]
    )


def test_constants_above_a_table_and_a_slip_in_one_row():
    sheet = """Pipe length (m),0.6\nDiameter (mm),4\nKinematic viscosity (m2/s),1.1x10^-6\n
Run,Volume (10^-6 m3),Time (s),h1 (mm),h2 (mm),Velocity (m/s),Friction factor (x10^-2)
1,100,25,300,255,0.318,5.81\n2,125,25,310,252,0.398,4.29"""
    found = samples.rows(samples.grade(sheet, None))
    assert [row.claims["f_experimental"].verdict for row in found] == ["correct", "wrong"]
    assert found[0].readings["viscosity"] == 1.1e-6


def test_a_french_contraction_with_both_bores():
    sheet = "Singularité;D amont (mm);D aval (mm);Volume (l);Temps (s);h1 (cm);h2 (cm)\nrétrécissement brusque;40;20;5;12,5;60,0;49,0"
    small = 0.0004 / (math.pi * 0.01**2)
    assert computed(sheet, "k_experimental") == pytest.approx([0.11 * 19.62 / small**2 - 15 / 16])


def test_merged_headers_and_cells_merged_down_a_column():
    rows = [
        ['Ø 1 1/2"'],
        ["L (m)", "Q (L/s)", "Alturas (cm)", None],
        [None, None, "h1", "h2"],
        [2, 1, 50, 45],
        [None, 2, 60, 42],
    ]
    sheet = workbook(rows, merged=["A2:A3", "B2:B3", "C2:D2", "A4:A5"])
    speeds = [q / (math.pi * 0.01905**2) for q in (0.001, 0.002)]
    expected = [h * 0.0381 / 2 * 19.62 / v**2 for h, v in zip((0.05, 0.18), speeds, strict=True)]
    assert computed(sheet, "f_experimental") == pytest.approx(expected)


def test_several_tables_on_a_tab_each_under_its_own_constants():
    table = "Q (L/s),Δh (cm)\n0.5,12\n"
    assert computed(
        f"L = 1 m\nD = 20 mm\n{table}\nD = 40 mm\n{table}", "velocity"
    ) == pytest.approx([1.5915, 0.3979], rel=1e-3)


@pytest.mark.parametrize(
    ("table", "reynolds"),
    [("0,5;12;31.831", 31_831), ("0.5;12;31,831", 31_831), ("0.5;12;31.831", 31.831)],
)
def test_the_sheets_own_convention_settles_a_number_whatever_mark_it_would_earn(table, reynolds):
    [row] = samples.rows(samples.grade(f"{PIPE}Q (L/s);Δh (cm);Re\n{table}", None))
    assert row.claims["reynolds"].value == reynolds


def test_a_column_with_no_unit_takes_the_benchs_and_says_so():
    report = samples.grade("path,Q,h1,h2\n3,0.709,80.4,69.2")
    assert samples.rows(report)[0].computed["head_difference"] == pytest.approx(0.112)
    assert samples.codes(report).count("unit_assumed") == 3


def test_every_bad_cell_is_listed_at_once():
    sheet = workbook(
        [
            ["path", "V (L)", "t (s)", "h1 (cm)", "h2 (cm)"],
            [3, 20, 0, 80, 69],
            [3, 20, "#DIV/0!", 80, 69],
            [3, 20, "=20+8", "mucho", 69],
        ]
    )
    assert samples.refusal(sheet) == [
        ("not_positive", "Sheet1!C2"),
        ("formula_error", "Sheet1!C3"),
        ("formula_without_value", "Sheet1!C4"),
        ("not_a_number", "Sheet1!D4"),
    ]


@pytest.mark.parametrize("nothing", ["N/A", "-", "—"])
def test_a_dash_is_a_blank(nothing):
    [row] = samples.rows(
        samples.grade(f"path,Q (L/s),h1 (cm),h2 (cm),Re\n3,0.709,80.4,69.2,{nothing}")
    )
    assert row.claims["reynolds"].verdict == "missing"


@pytest.mark.parametrize("run", ["Mesure", "Medida"])
def test_headers_in_ordinary_words(run):
    report = samples.grade(
        f"{run};Tubo;Trajeto;Vazão (L/s);Coluna a montante (cm);Coluna a jusante (cm)\n7;tubo fino;3;0,709;80,4;69,2"
    )
    assert [(row.run, row.section) for row in samples.rows(report)] == [("7", "small-pipe")]
    assert report.warnings == []


LARGE = "Q (L/s);0,704;0,705\nh1 (cm);104,6;104,5\nh2 (cm);103,1;103\n"
SMALL = "Q (L/s);0,709;0,708\nh1 (cm);80,4;80,5\nh2 (cm);69,2;69,3\n"
BOTH = "Q (L/s);0,704;0,705;0,709;0,708\nh1 (cm);104,6;104,5;80,4;80,5\nh2 (cm);103,1;103;69,2;69,3"


@pytest.mark.parametrize(
    "sheet",
    [
        "Magnitud;Trayectoria 1;Trayectoria 1;Trayectoria 3;Trayectoria 3\n" + BOTH,
        ";Path 1;;Path 3;\n" + BOTH,
        ";Path 1;;Path 3;\n;A;B;C;D\n" + BOTH,
        f"Trayectoria 1\n{LARGE}\nTrayectoria 3\n{SMALL}",
        f";Circuit 1\n\n{LARGE}\n;Circuit 3\n\n{SMALL}",
        f"D = 43 mm, L = 1,83 m\n{LARGE}\nD = 28 mm, L = 1,78 m\n{SMALL}",
        ";Path 1;;Path 3;;Notes\n" + BOTH.replace("\n", ";steady\n") + ";steady",
        f"D (mm);43\nL (m);1,83\n{LARGE}\nD (mm);28\nL (m);1,78\n{SMALL}",
    ],
)
def test_each_run_of_a_transposed_table_keeps_its_own_path(sheet):
    found = samples.rows(samples.grade(sheet))
    assert [row.section for row in found] == ["large-pipe"] * 2 + ["small-pipe"] * 2


@pytest.mark.parametrize("header", ["Dif. de altura (cm)", "Head diff. (cm)", "Dif. alturas (cm)"])
def test_a_difference_may_be_abbreviated(header):
    assert computed(f"{PIPE}Q (L/s);{header}\n0,5;12", "head_difference") == [0.12]


def test_stacked_transposed_tables_keep_their_own_fitting_and_temperature():
    runs = "Q (L/s);0,3;0,4\nΔh (mm);40;72\n"
    sheet = f"Elbow\nT = 10 °C\n{runs}\nMitre bend\nT = 25 °C\n{runs}"
    found = samples.rows(samples.grade(sheet, "fittings-panel"))
    expected = [("elbow", 10)] * 2 + [("mitre", 25)] * 2
    assert [(row.section, row.readings["temperature"]) for row in found] == expected


@pytest.mark.parametrize("between", ["", "T = 25 °C\n"])
def test_a_fitting_s_name_does_not_pass_to_the_next_transposed_table(between):
    runs = "Q (L/s);0,3;0,4\nΔh (mm);40;72\n"
    sheet = f"Elbow\nT = 10 °C\n{runs}\nPieza B\n{between}{runs}"
    assert samples.refusal(sheet, "fittings-panel")
