"""Writes one experiment in a random mix of the ways that students write and save sheets."""

import csv
import io
import math
import unicodedata
import zipfile
from dataclasses import dataclass
from xml.sax.saxutils import escape

import openpyxl

# In Spanish, English, Portuguese and French, then as symbols.
HEADERS = {
    "run": ("Ensayo", "Run", "Ensaio", "Essai", "N°"),
    "element": ("Accesorio", "Fitting", "Acessório", "Singularité"),
    "diameter": (
        "Diámetro interior",
        "Pipe diameter",
        "Diâmetro interno",
        "Diamètre",
        "D",
        "Di",
        "Ø",
    ),
    "length": ("Longitud", "Length", "Comprimento", "Longueur", "L"),
    "temperature": ("Temperatura del agua", "Water temperature", "Temperatura", "Température", "T"),
    "volume": ("Volumen", "Volume collected", "Volume", "Volume recueilli", "V", "Vol."),
    "mass": ("Masa", "Mass of water", "Massa", "Masse", "m"),
    "tank_area": ("Área del tanque", "Tank area", "Área do tanque", "Surface du bac"),
    "rise": ("Ascenso del nivel", "Level rise", "Elevação do nível", "Montée du niveau", "Δy"),
    "time": ("Tiempo", "Time", "Tempo", "Temps", "t", "T"),
    "flow": ("Caudal", "Flow rate", "Vazão", "Débit", "Q"),
    "h1": ("Altura 1", "Upstream head", "Altura montante", "Hauteur amont", "h1", "h₁", "H_1"),
    "h2": ("Altura 2", "Downstream head", "Altura jusante", "Hauteur aval", "h2", "h₂", "H_2"),
    "head_difference": (
        "Pérdida de carga",
        "Head loss",
        "Perda de carga",
        "Perte de charge",
        "Δh",
        "∆H",
    ),
    "pressure_drop": (
        "Caída de presión",
        "Pressure drop",
        "Queda de pressão",
        "Chute de pression",
        "Δp",
    ),
    "velocity": ("Velocidad", "Velocity", "Velocidade", "Vitesse", "v", "V"),
    "reynolds": (
        "Número de Reynolds",
        "Reynolds number",
        "Número de Reynolds",
        "Nombre de Reynolds",
        "Re",
    ),
    "viscosity": (
        "Viscosidad cinemática",
        "Kinematic viscosity",
        "Viscosidade cinemática",
        "Viscosité cinématique",
        "ν",
    ),
    "f_experimental": (
        "Factor de fricción experimental",
        "Friction factor",
        "Fator de atrito",
        "Coefficient de frottement",
        "f exp",
        "f",
        "λ",
    ),
    "k_experimental": (
        "Coeficiente de pérdida",
        "Loss coefficient",
        "Coeficiente de perda",
        "Coefficient de perte de charge",
        "K",
        "K exp.",
    ),
}
_HEADS = {"cm": 0.01, "mm": 0.001, "m": 1, "in": 0.0254, "m.c.a.": 1, "mmH2O": 0.001}
UNITS = {
    "diameter": {"mm": 0.001, "m": 1, "cm": 0.01, "pulg": 0.0254},
    "length": {"m": 1, "cm": 0.01, "ft": 0.3048},
    "temperature": {"°C": 1, "ºC": 1},
    "volume": {"L": 0.001, "lt": 0.001, "ml": 1e-6, "m³": 1, "gal": 0.003785411784},
    "mass": {"kg": 1, "g": 0.001, "lb": 0.45359237},
    "tank_area": {"m²": 1, "cm2": 1e-4},
    "rise": {"cm": 0.01, "mm": 0.001},
    "time": {"s": 1, "seg": 1, "sec.": 1},
    "flow": {
        "L/s": 0.001,
        "l/min": 0.001 / 60,
        "m3/s": 1,
        "m³/h": 1 / 3600,
        "gpm": 0.003785411784 / 60,
    },
    "h1": _HEADS,
    "h2": _HEADS,
    "head_difference": _HEADS,
    "pressure_drop": {"Pa": 1, "kPa": 1000, "mbar": 100, "psi": 6894.757293, "mmHg": 133.322387},
    "velocity": {"m/s": 1, "ft/s": 0.3048},
    "viscosity": {"m²/s": 1, "m2/s": 1},
}
FITTINGS = [
    ("Codo de 90°", "90° elbow", "Cotovelo de 90°", "Coude à 90°"),
    ("Válvula de compuerta", "Gate valve", "Registro de gaveta", "Vanne à opercule"),
    ("Válvula de globo", "Globe valve", "Válvula globo", "Robinet à soupape"),
]
TITLES = (
    "Laboratorio de Hidráulica",
    "Lab report 4",
    "Relatório de laboratório",
    "Compte rendu de TP",
)
NOTES = ("Observaciones", "Comments", "Observações", "Remarques")
MEANS = ("Promedio", "Average", "Média", "Moyenne")
CONSTANT = ("diameter", "length", "temperature", "tank_area")
CLAIMS = ("velocity", "reynolds", "viscosity", "f_experimental", "k_experimental")


def experiment(random):
    """Rows of SI values. A fitting is its index in `FITTINGS`."""
    of_fittings = random.random() < 0.5
    bore = random.choice([0.0127, 0.0209, 0.0254, 0.043])
    common = {"diameter": bore, "temperature": random.randint(8, 28)}
    common |= {} if of_fittings else {"length": random.choice([0.5, 1.2, 1.83])}
    gauging = random.choice(
        [{"volume": 0.02}, {"mass": 7.5}, {"tank_area": 0.25, "rise": 0.05}, {}]
    )
    heads = random.choice([("h1", "h2"), ("h1", "h2"), ("head_difference",), ("pressure_drop",)])
    unasked = "f_experimental" if of_fittings else "k_experimental"
    claims = [key for key in CLAIMS if key != unasked and random.random() < 0.6]
    rows = []
    for number in range(random.randint(3, 6)):
        speed, low = random.uniform(0.6, 2), random.uniform(0.1, 0.4)
        loss = random.uniform(0.02, 0.5)
        values = {
            "h1": low + loss,
            "h2": low,
            "head_difference": loss,
            "pressure_drop": 9800 * loss,
        }
        values |= {
            "velocity": speed,
            "reynolds": round(speed * bore / 1.1e-6),
            "viscosity": 1.13e-6,
        }
        values |= {
            "f_experimental": random.uniform(0.02, 0.04),
            "k_experimental": random.uniform(-0.5, 4),
        }
        row = {"element": number % len(FITTINGS)} if of_fittings else {"run": number + 1}
        flow = (
            {"time": round(random.uniform(12, 95), 2)}
            if gauging
            else {"flow": speed * math.pi * bore**2 / 4}
        )
        rows.append(row | common | gauging | flow | {key: values[key] for key in (*heads, *claims)})
    return rows


@dataclass
class Writer:
    random: object

    def __post_init__(self):
        random = self.random
        self.language = random.randrange(4)
        self.kind = random.choice(["text", "text", "xlsx", "ods"])
        self.comma = random.random() < 0.5
        self.typed = self.kind == "text" or random.random() < 0.3
        self.case = random.choice([str, str, str.upper, str.lower])
        self.accents = random.random() < 0.7
        self.placement = random.choice(["header", "header", "row", "cell"])
        self.brackets = random.choice(["{} ({})", "{} [{}]", "{}\n({})", "{}({})", "{}, {}"])
        self.scientific = random.choice(["{}E{:+03}", "{}x10{}", "{}×10^{}", "{} x 10^{}"])
        self.grouping = random.choice(["", "", "\N{NO-BREAK SPACE}", "." if self.comma else ","])
        self.stopwatch = random.random() < 0.2
        self.units = {key: random.choice(list(units.items())) for key, units in UNITS.items()}
        self.units["h2"] = self.units["h1"]
        self.symbol = random.choice([None, random.randrange(6)])

    def words(self, text):
        bare = "".join(
            c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c)
        )
        return self.case(text if self.accents else bare)

    def name(self, key):
        symbols = HEADERS[key][4:]
        if self.symbol is None or not symbols:
            return self.words(HEADERS[key][self.language])
        return symbols[self.symbol % len(symbols)]

    def unit(self, key):
        return self.units.get(key, ("", 1))[0]

    def header(self, key, placement):
        in_header = placement == "header" and self.unit(key)
        return self.brackets.format(self.name(key), self.unit(key)) if in_header else self.name(key)

    def cell(self, key, value, placement):
        if key == "element":
            return self.words(FITTINGS[value][self.language])
        value = float(f"{value / self.units.get(key, ('', 1))[1]:.7g}")
        in_cell = placement == "cell" and self.unit(key)
        if key == "time" and self.stopwatch:
            return f"{value // 60:.0f}:{value % 60:05.2f}".replace(".", "," if self.comma else ".")
        if in_cell:
            return (
                self.numeral(key, value) + self.random.choice([" ", "\N{NO-BREAK SPACE}"]) + in_cell
            )
        return self.numeral(key, value) if self.typed else value

    def numeral(self, key, value):
        if key == "reynolds":
            return f"{value:,.0f}".replace(",", self.grouping)
        text = f"{value:.7g}".replace("-", "−", self.language % 2 and value < 0)
        if "e" in text:
            digits, exponent = text.split("e")
            text = self.scientific.format(digits, int(exponent))
        return text.replace(".", ",") if self.comma else text

    def grid(self, rows):
        random, keys = self.random, list(rows[0])
        above = [key for key in keys if key in CONSTANT and random.random() < 0.4]
        first, *others = (key for key in keys if key not in above)
        if random.random() < 0.5:
            random.shuffle(others)
        table = self.table(rows, [first, *others])
        top = [[self.words(TITLES[self.language])], []] * (random.random() < 0.5)
        top += [self.constant(key, rows[0][key]) for key in above]
        margin = [""] * random.choice([0, 0, 1, 3])
        return [margin + row for row in (*top, *[[]] * random.choice([0, 1, 2]), *table)]

    def constant(self, key, value):
        return self.random.choice(
            [
                [self.header(key, "header"), self.cell(key, value, "header")],
                [f"{self.name(key)} = {self.cell(key, value, 'cell')}"],
                [self.name(key) + ":", self.cell(key, value, "row"), self.unit(key)],
            ]
        )

    def table(self, rows, keys):
        random = self.random
        header = [[self.header(key, self.placement) for key in keys]]
        if self.placement == "row":
            header.append(
                [
                    random.choice(["{}", "({})"]).format(u) if (u := self.unit(key)) else ""
                    for key in keys
                ]
            )
        body = [[self.cell(key, row[key], self.placement) for key in keys] for row in rows]
        if random.random() < 0.15:
            return [list(line) for line in zip(*header, *body, strict=True)]
        if random.random() < 0.3:
            once = [key in (*CONSTANT, "volume") for key in keys]
            body[1:] = [
                ["" if blank else cell for blank, cell in zip(once, row, strict=True)]
                for row in body[1:]
            ]
        if random.random() < 0.3:
            header[0].append(self.words(NOTES[self.language]))
            body[0].append("ok")
        if random.random() < 0.3:
            body.append(
                [self.words(MEANS[self.language]), *[""] * (len(keys) - 2), body[-1][len(keys) - 1]]
            )
        if random.random() < 0.15:
            body.insert(2, [])
        return header + body

    def file(self, rows):
        return getattr(self, self.kind)(self.grid(rows))

    def text(self, grid):
        random, output = self.random, io.StringIO()
        separator = random.choice(";\t,|")
        output.write(f"sep={separator}\r\n" * (random.random() < 0.1))
        width = max(map(len, grid)) * (random.random() < 0.5)
        writer = csv.writer(
            output, delimiter=separator, lineterminator=random.choice(["\r\n", "\n", "\r"])
        )
        grid = [[cell.replace("\n", " ") for cell in row] for row in grid]
        writer.writerows(row + [""] * (width - len(row)) for row in grid)
        try:
            return output.getvalue().encode(
                random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
            )
        except UnicodeEncodeError:
            return output.getvalue().encode()

    def xlsx(self, grid):
        book, output = openpyxl.Workbook(), io.BytesIO()
        if self.random.random() < 0.3:
            book.active.append([TITLES[self.language]])
            book.active = book.create_sheet("Datos")
        for row in grid:
            book.active.append([None if cell == "" else cell for cell in row])
        book.save(output)
        return output.getvalue()

    def ods(self, grid):
        def cell(value):
            if isinstance(value, float):
                return f'<table:table-cell office:value-type="float" office:value="{value}"/>'
            lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in value.splitlines())
            return (
                f'<table:table-cell office:value-type="string">{lines}</table:table-cell>'
                if value
                else "<table:table-cell/>"
            )

        return ods(
            "".join(
                f"<table:table-row>{''.join(map(cell, row or ['']))}</table:table-row>"
                for row in grid
            )
        )


def ods(rows):
    spaces = " ".join(
        f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"'
        for n in ("office", "table", "text")
    )
    table = f'<table:table table:name="Hoja1">{rows}</table:table>'
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(
            "mimetype", "application/vnd.oasis.opendocument.spreadsheet", zipfile.ZIP_STORED
        )
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>{table}</office:spreadsheet></office:body></office:document-content>",
        )
    return output.getvalue()
