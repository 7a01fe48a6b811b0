"""The quantities of the head-loss experiments, with the headers that sheets give them."""

from hydraulics.i18n import gettext_noop
from labs.procedures.declaration import Kind, Quantity

_BORE = (5e-4, 3.0)
_HEAD = (-200.0, 200.0)
_PRESSURE = (-2e6, 2e6)
_FLOW = (1e-8, 10.0)
_VELOCITY = (1e-3, 50.0)
_FACTOR = (3e-3, 2.0)
_COEFFICIENT = (-500.0, 500.0)
_DIAMETERS = (0.5, 1e4)


def _all(firsts: str, seconds: str) -> str:
    """Each first word with each second one, in both orders."""
    pairs = [(a.strip(), b.strip()) for a in firsts.split(",") for b in seconds.split(",")]
    return ", ".join(f"{a} {b}" if b.isdigit() else f"{a} {b}, {b} {a}" for a, b in pairs)


_UPSTREAM = "1, upstream, inlet, entrada, arriba, montante, amont, entree, antes, before"
_DOWNSTREAM = "2, downstream, outlet, salida, abajo, saida, jusante, aval, sortie, despues, after"
_COLUMN = (
    "h, head, height, altura, hauteur, manometer, manometro, manometre, columna, coluna, colonne, "
    "column, piezometro, piezometer, piezometre, nivel, level, niveau, tap, toma, tomada, prise"
)
_PRESSURE_WORDS = "p, pressure, presion, presiones, pressao, pression"
_DIAMETER_WORDS = "d, di, dint, id, ø, φ, diam, dia, diameter, diametro, diametre, bore"
_VELOCITY_WORDS = "v, ν, u, vel, velocity, speed, velocidad, velocidade, vitesse"
_FLOW_WORDS = (
    "q, qv, flow, flow rate, discharge, caudal, gasto, flujo, vazao, debit, rotameter, rotametro, "
    "debitmetre, flowmeter, caudalimetro"
)
_TAP_DISTANCE = (
    "tap distance, tap length, tap spacing, distance between taps, length between taps, "
    "distancia entre tomas, longitud entre tomas, distancia entre tomadas, distance entre prises, "
    "comprimento entre tomadas, longueur entre prises"
)
_LOSS_WORDS = (
    "hm, hl, hs, hk, ha, loss, head loss, minor loss, perdida, perdidas, perdida carga, "
    "perdidas carga, perda, perda carga, perte, perte charge, pertes charge"
)
_DIFFERENCE_WORDS = (
    "δh, dh, delta h, h1-h2, hf, h, head, head difference, difference, diferencia, diferenca, "
    "dif, diff, "
    "diferencia altura, diferencia alturas, diferenca altura, difference hauteur, desnivel, "
    f"denivellation, friction loss, perdida friccion, perdida carga friccion, {_LOSS_WORDS}"
)
_DROP_WORDS = (
    "δp, dp, delta p, p1-p2, pressure drop, pressure difference, pressure loss, caida presion, "
    "diferencia presion, perdida presion, presion diferencial, queda pressao, diferenca pressao, "
    "chute pression, difference pression, differential pressure, dif presion, dif pressao, "
    "diff pression, diff pressure, pressure diff"
)
_FACTOR_WORDS = (
    "f, λ, lambda, fd, friction factor, factor, fator, darcy, factor friccion, "
    "coeficiente friccion, fator atrito, coeficiente atrito, facteur frottement, "
    "coefficient frottement, coefficient perte charge lineaire, friction coefficient, "
    "coefficient friction, facteur friction"
)
_K_WORDS = (
    "k, kl, km, ks, ζ, ξ, zeta, loss coefficient, resistance coefficient, coeficiente, "
    "coefficient, coeficiente perdida, coeficiente perdidas, coeficiente resistencia, "
    "coeficiente perda, coeficiente perda carga, coefficient perte charge"
)
_LE_D_WORDS = (
    "le/d, le/di, leq/d, l/d, equivalent length ratio, longitud equivalente relativa, "
    "comprimento equivalente relativo, longueur equivalente relative"
)

PATH = Quantity(
    "path",
    gettext_noop("Path"),
    kind=Kind.NAME,
    spellings="path, line, trayectoria, tray, linea, tramo, trajeto, trajetoria, linha, circuit, "
    "circuito, trajet, ligne, parcours, ramal",
)
RUN = Quantity(
    "run",
    gettext_noop("Run"),
    kind=Kind.NAME,
    spellings="run, trial, test, no, n, nro, num, #, item, label, reading, ensayo, prueba, "
    "corrida, medicion, lectura, toma, ensaio, teste, medida, medicao, essai, mesure, punto, point",
)
ELEMENT = Quantity(
    "element",
    gettext_noop("Element"),
    kind=Kind.NAME,
    spellings="element, fitting, fittings, component, accessory, pipe, accesorio, accesorios, "
    "elemento, componente, tuberia, tubo, acessorio, conexao, peca, singularidade, singularidad, "
    "singularite, raccord, accessoire, conduite, tipo, type, descripcion, description",
)

LENGTH = Quantity(
    "length",
    gettext_noop("Length"),
    "L",
    "L",
    "m",
    Kind.SETTING,
    f"l, length, longitud, long, largo, comprimento, longueur, {_TAP_DISTANCE}",
    plausible=(0.01, 1000),
    instrument="length",
)
TAP_LENGTH = Quantity(
    "tap_length",
    gettext_noop("Distance between taps"),
    "L",
    "L",
    "m",
    Kind.SETTING,
    _TAP_DISTANCE,
    plausible=(0.001, 100),
    instrument="length",
)
DIAMETER = Quantity(
    "diameter",
    gettext_noop("Inner diameter"),
    "D",
    "D",
    "mm",
    Kind.SETTING,
    f"{_DIAMETER_WORDS}, {_all(_DIAMETER_WORDS, _UPSTREAM)}",
    plausible=_BORE,
    instrument="diameter",
)
OUTLET_DIAMETER = Quantity(
    "outlet_diameter",
    gettext_noop("Outlet diameter"),
    "D_2",
    "D2",
    "mm",
    Kind.SETTING,
    _all(_DIAMETER_WORDS, _DOWNSTREAM),
    plausible=_BORE,
    instrument="diameter",
)
ROUGHNESS = Quantity(
    "roughness",
    gettext_noop("Roughness"),
    r"\varepsilon",
    "ε",
    "mm",
    Kind.SETTING,
    "ε, e, ks, k, epsilon, roughness, rugosidad, rugosidade, rugosite",
    plausible=(0, 0.01),
)
TEMPERATURE = Quantity(
    "temperature",
    gettext_noop("Water temperature"),
    "T",
    "T",
    "°C",
    Kind.SETTING,
    "t, θ, temp, temperature, temperatura",
    plausible=(0, 100),
    instrument="temperature",
)
DENSITY = Quantity(
    "density",
    gettext_noop("Density"),
    r"\rho",
    "ρ",
    "kg/m³",
    Kind.SETTING,
    "ρ, rho, density, densidad, densidade, massa especifica, masse volumique",
    plausible=(500, 2000),
)
DYNAMIC_VISCOSITY = Quantity(
    "dynamic_viscosity",
    gettext_noop("Dynamic viscosity"),
    r"\mu",
    "μ",
    "Pa·s",
    Kind.SETTING,
    "μ, mu, η, dynamic viscosity, viscosidad dinamica, viscosidade dinamica, viscosite dynamique, "
    "viscosity, viscosidad, viscosidade, viscosite",
    plausible=(1e-4, 10),
)
VISCOSITY = Quantity(
    "viscosity",
    gettext_noop("Kinematic viscosity"),
    r"\nu",
    "ν",
    "m²/s",
    Kind.SETTING,
    "ν, υ, v, u, nu, visc, viscosity, viscosidad, viscosidade, viscosite, kinematic viscosity, "
    "viscosidad cinematica, viscosidade cinematica, viscosite cinematique",
    plausible=(1e-7, 1e-2),
    resolution=1e-7,
)

VOLUME = Quantity(
    "volume",
    gettext_noop("Volume"),
    "V",
    "V",
    "L",
    Kind.SETTING,
    "v, vol, ∀, δv, volume, volumen",
    plausible=(1e-6, 100),
    instrument="volume",
    marks=2,
)
MASS = Quantity(
    "mass",
    gettext_noop("Mass"),
    "m",
    "m",
    "kg",
    Kind.SETTING,
    "m, w, mass, masa, massa, masse, weight, peso, poids",
    plausible=(1e-3, 1e5),
    instrument="mass",
)
TANK_AREA = Quantity(
    "tank_area",
    gettext_noop("Tank area"),
    "A_t",
    "At",
    "m²",
    Kind.SETTING,
    "a, at, s, area, aire, surface, section, seccion, secao",
    plausible=(1e-4, 100),
)
RISE = Quantity(
    "rise",
    gettext_noop("Rise of level"),
    r"\Delta y",
    "Δy",
    "cm",
    Kind.SETTING,
    "δy, δz, dy, dz, y, rise, level rise, rise level, ascenso, ascenso nivel, subida, "
    "subida nivel, elevacion, elevacion nivel, elevacao, elevacao nivel, montee, montee niveau, "
    "elevation, elevation niveau, altura tanque, tank level, nivel tanque, hauteur bac",
    plausible=(1e-3, 10),
    instrument="rise",
    marks=2,
)
TIME = Quantity(
    "time",
    gettext_noop("Time"),
    "t",
    "t",
    "s",
    spellings="t, δt, dt, time, duration, tiempo, tempo, temps, duree",
    plausible=(0.1, 1e5),
    instrument="time",
)
FLOW = Quantity(
    "flow",
    gettext_noop("Flow"),
    "Q",
    "Q",
    "L/s",
    spellings=_FLOW_WORDS,
    plausible=_FLOW,
    instrument="flow",
)
MEAN_FLOW = Quantity(
    "mean_flow",
    gettext_noop("Mean flow"),
    "Q_m",
    "Qm",
    "L/s",
    spellings=f"qm, {_FLOW_WORDS}",
    qualifier="mean",
    plausible=_FLOW,
)
VELOCITY = Quantity(
    "velocity",
    gettext_noop("Velocity"),
    "v",
    "v",
    "m/s",
    spellings=f"{_VELOCITY_WORDS}, {_all(_VELOCITY_WORDS, _UPSTREAM)}",
    plausible=_VELOCITY,
    resolution=0.01,
)
OUTLET_VELOCITY = Quantity(
    "outlet_velocity",
    gettext_noop("Outlet velocity"),
    "v_2",
    "v2",
    "m/s",
    spellings=_all(_VELOCITY_WORDS, _DOWNSTREAM),
    plausible=_VELOCITY,
    resolution=0.01,
)

H1 = Quantity(
    "h1",
    gettext_noop("Upstream column"),
    "h_1",
    "h1",
    "cm",
    spellings=f"ha, {_all(_COLUMN, _UPSTREAM)}, {_all(_PRESSURE_WORDS, _UPSTREAM)}",
    plausible=_HEAD,
    instrument="head",
)
H2 = Quantity(
    "h2",
    gettext_noop("Downstream column"),
    "h_2",
    "h2",
    "cm",
    spellings=f"hb, {_all(_COLUMN, _DOWNSTREAM)}, {_all(_PRESSURE_WORDS, _DOWNSTREAM)}",
    plausible=_HEAD,
    instrument="head",
)
P1 = Quantity(
    "p1",
    gettext_noop("Upstream pressure"),
    "p_1",
    "p1",
    "kPa",
    spellings=H1.spellings,
    plausible=_PRESSURE,
    instrument="pressure",
)
P2 = Quantity(
    "p2",
    gettext_noop("Downstream pressure"),
    "p_2",
    "p2",
    "kPa",
    spellings=H2.spellings,
    plausible=_PRESSURE,
    instrument="pressure",
)
HEAD_DIFFERENCE = Quantity(
    "head_difference",
    gettext_noop("Head difference"),
    r"\Delta h",
    "Δh",
    "cm",
    spellings=f"{_DIFFERENCE_WORDS}, {_DROP_WORDS}",
    plausible=_HEAD,
    resolution=0.001,
    instrument="head",
    marks=2,
)
PRESSURE_DROP = Quantity(
    "pressure_drop",
    gettext_noop("Pressure drop"),
    r"\Delta p",
    "Δp",
    "kPa",
    spellings=HEAD_DIFFERENCE.spellings,
    plausible=_PRESSURE,
    instrument="pressure",
)
DEFLECTION = Quantity(
    "deflection",
    gettext_noop("Mercury deflection"),
    r"h_{\text{Hg}}",
    "hHg",
    "mm",
    spellings="hhg, deflection, deflexion, deflexao, mercury deflection, deflexion mercurio, "
    "deflexao mercurio, denivellation mercure",
    plausible=(-3, 3),
    resolution=0.001,
    instrument="head",
    marks=2,
)
HEAD_LOSS = Quantity(
    "head_loss",
    gettext_noop("Loss in the fitting"),
    "h_m",
    "hm",
    "cm",
    spellings=_LOSS_WORDS,
    plausible=_HEAD,
    resolution=0.001,
)

REYNOLDS = Quantity(
    "reynolds",
    gettext_noop("Reynolds number"),
    r"\text{Re}",
    "Re",
    spellings="re, nr, nre, rey, reynolds, reynold",
    plausible=(50, 1e8),
)
RELATIVE_ROUGHNESS = Quantity(
    "relative_roughness",
    gettext_noop("Relative roughness"),
    r"{\varepsilon/D}",
    "ε/D",
    kind=Kind.SETTING,
    spellings="ε/d, ε/di, e/d, e/di, k/d, ks/d, eps/d, rr, relative roughness, rugosidad relativa, "
    "rugosidade relativa, rugosite relative",
    plausible=(0, 0.1),
    resolution=1e-5,
)
F_EXPERIMENTAL = Quantity(
    "f_experimental",
    gettext_noop("Experimental friction factor"),
    r"f_{\text{exp}}",
    "f exp.",
    spellings=_FACTOR_WORDS,
    qualifier="experimental",
    plausible=_FACTOR,
    resolution=0.001,
)
F_THEORETICAL = Quantity(
    "f_theoretical",
    gettext_noop("Theoretical friction factor"),
    r"f_{\text{t}}",
    gettext_noop("f theor."),
    spellings=_FACTOR_WORDS,
    qualifier="theoretical",
    plausible=_FACTOR,
    resolution=0.001,
)
K_EXPERIMENTAL = Quantity(
    "k_experimental",
    gettext_noop("Experimental loss coefficient"),
    r"K_{\text{exp}}",
    "K exp.",
    spellings=_K_WORDS,
    qualifier="experimental",
    plausible=_COEFFICIENT,
    resolution=0.01,
)
K_APPARENT = Quantity(
    "k_apparent",
    gettext_noop("Apparent loss coefficient"),
    r"K_{\text{ap}}",
    "K ap.",
    spellings=_all(_K_WORDS, "ap, apparent, aparente"),
    plausible=_COEFFICIENT,
    resolution=0.01,
)
K_THEORETICAL = Quantity(
    "k_theoretical",
    gettext_noop("Theoretical loss coefficient"),
    r"K_{\text{t}}",
    gettext_noop("K theor."),
    kind=Kind.SETTING,
    spellings=_K_WORDS,
    qualifier="theoretical",
    plausible=_COEFFICIENT,
    resolution=0.01,
)
LE_D_EXPERIMENTAL = Quantity(
    "le_d_experimental",
    gettext_noop("Experimental Le/D"),
    r"{(L_e/D)}_{\text{exp}}",
    "Le/D exp.",
    spellings=_LE_D_WORDS,
    qualifier="experimental",
    plausible=_DIAMETERS,
    resolution=1,
)
LE_D_THEORETICAL = Quantity(
    "le_d_theoretical",
    gettext_noop("Theoretical Le/D"),
    r"{(L_e/D)}_{\text{t}}",
    gettext_noop("Le/D theor."),
    kind=Kind.SETTING,
    spellings=_LE_D_WORDS,
    qualifier="theoretical",
    plausible=_DIAMETERS,
    resolution=1,
)
DEVIATION = Quantity(
    "deviation",
    gettext_noop("Deviation"),
    r"\delta",
    "δ",
    "%",
    spellings="δ, e, err, dev, desv, deviation, error, desviacion, desvio, erro, ecart, erreur, "
    "difference, diferencia, diferenca, variacion",
    plausible=(-5000, 5000),
    resolution=1,
)


def _fact(key: str, name: str, symbol: str, unit: str = "") -> Quantity:
    return Quantity(key, name, symbol, unit=unit, kind=Kind.FACT)


MEAN_TIME = _fact("mean_time", gettext_noop("Mean time"), "t_m", "s")
FLOW_SUM = _fact("flow_sum", gettext_noop("Sum of the flows"), r"{\sum Q}", "L/s")
TIMINGS = _fact("timings", gettext_noop("Number of timings"), "n")
HEAD_OFFSET = _fact("head_offset", gettext_noop("Head difference with no flow"), "h_0", "cm")
NOMINAL_DIAMETER = _fact("nominal_diameter", gettext_noop("Nominal diameter"), "D_n", "mm")
OUTER_DIAMETER = _fact("outer_diameter", gettext_noop("Outer diameter"), "D_o", "mm")
TABLE_K = _fact("table_k", gettext_noop("K from the table"), "K")
TABLE_LE_D = _fact("table_le_d", gettext_noop("Le/D from the table"), "{L_e/D}")
TURBULENT_FACTOR = _fact("turbulent_factor", gettext_noop("Fully turbulent factor"), "f_T")
TAP_FRICTION = _fact("tap_friction", gettext_noop("Friction between the taps"), "h_f", "cm")
