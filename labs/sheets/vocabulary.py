"""The words of a header that name no quantity, in Spanish, English, Portuguese and French."""

import re


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


CONNECTIVES = _set("de del la las el los en por of the in for da do das dos em du des par au aux")
"""Dropped before anything is compared."""

PIPE = _set("pipe tube tuberia tuberias tubo tubos conduite tuyau conducto tubulacao")
INCIDENTAL = PIPE | _set(
    "water agua aguas eau fluid fluido fluide test ensayo prueba ensaio essai section tramo trecho "
    "inner internal inside interno interna interior int interieur absolute absoluta absolue "
    "reading readings lectura lecturas leitura leituras lecture lectures value valor valeur "
    "calculated calc calculado calculada calcule calculee computed obtenido obtenida "
    "collected recogido recolectado coletado recueilli llenado filling fill enchimento remplissage "
    "collection aforo aforado gauged gauging tank tanque deposito reservatorio bac cuve "
    "number numero nombre num no n nro name nom nome volumetric volumetrico volumetrica volumique "
    "presion presiones pressure pressures pressao pressoes pression pressions carga charge head "
    "altura alturas heights piezometric piezometrica piezometricas piezometrique manometer "
    "manometro manometrica manometre manometrique columna column coluna colonne "
    "friction friccion atrito frottement weisbach white jain local localizada localizadas menor "
    "menores singuliere singulieres lineaire reguliere distribuida fitting accesorio acessorio "
    "relative relativo relativa relatif percent percentage porcentual porcentaje percentual % "
    "flow flujo escoamento ecoulement rate a e d l"
)
"""Words that add nothing to the quantity beside them."""

OTHER_QUANTITY = _set(
    "nominal dn exterior externo externa ext outer external outside exterieur log ln sqrt raiz "
    "uncertainty incertidumbre incerteza incertitude std stdev fanning cinetica kinetic cinetique "
    "initial inicial final specific especifico max min maximo minimo sum suma total critico "
    "critical regime regimen opening apertura abertura ouverture"
)
"""Words that make a header mean something else than the quantity in it."""

VELOCITY_HEAD = re.compile(
    r"velocity head|(carga|altura|cabeza) (de |da )?velocidad|hauteur dynamique|[a-z]\s*\^\s*2|±"
)
MERCURY = _set("hg mercury mercurio mercure")
DEFLECTION = _set("hhg deflection deflexion deflexao denivellation")
MEANS = _set("mean average avg promedio prom media medio med moyenne moyen moy")
SUMMARIES = MEANS | _set("total sum suma soma somme std stdev desviacion desvio ecart max min")

_QUALIFIERS = {
    "experimental": r"exp(?:er\w*)?|real|reel(?:le)?|medid[oa]|measured|mesuree?|practic[oa]|lab",
    "theoretical": r"th|teo(?:r\w*)?|theo(?:r\w*)?|tablas?|tabela|tabelado|table|tabulado|book"
    r"|literature|literatura|moody|colebrook|blasius|swamee|haaland|poiseuille|laminar|diagrama",
    "mean": "|".join(sorted(MEANS)),
}
QUALIFIER = re.compile("|".join(f"(?P<{name}>{words})" for name, words in _QUALIFIERS.items()))
