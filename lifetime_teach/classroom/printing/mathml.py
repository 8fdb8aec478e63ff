"""TeX as MathML, which every current browser sets without a script."""

import html
import re
from functools import lru_cache
from itertools import pairwise
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element
from markupsafe import Markup

CACHED = 4096  # texts: each student's page repeats most of them

_SIGNS = {"±": "±", "∓": "∓", "~": "∼"}  # latex2mathml takes these for variables
_BEFORE_A_PREFIX = set("([{=<>≤≥≈,")
_ACCENTS = {"^": "ˆ", "~": "˜"}
_CAPITAL_GREEK = re.compile("[Α-Ω]")
_FUNCTION = re.compile("[A-Za-z]{2,}")
_THIN_SPACE = "0.17em"


@lru_cache(CACHED)
def formula(tex: str, displayed: bool = False) -> Markup:
    """TeX as MathML. TeX that cannot be converted is shown as it was written."""
    known = tex.replace("−", "-").replace("{aligned}", "{align*}")
    try:
        math = convert_to_element(known, display="block" if displayed else "inline")
    except Exception:  # The errors of latex2mathml have no common class.
        return Markup("<code>{}</code>").format(tex)
    for element in math.iter():
        element.text = element.text and html.unescape(element.text)
        element.attrib.pop("xmlns", None)
        element.attrib.pop("href", None)
    for element in list(math.iter()):
        _as_tex_sets_it(element)
    return Markup(tostring(math, encoding="unicode"))


def _as_tex_sets_it(element: Element) -> None:
    text = element.text or ""
    if element.tag == "mi" and text in _SIGNS:
        element.tag = "mo"
        element.text = _SIGNS[text]
    elif element.tag == "mi" and _CAPITAL_GREEK.fullmatch(text):
        element.set("mathvariant", "normal")
    elif element.tag == "mo" and text in ("/", "|"):
        element.attrib |= {"lspace": "0", "rspace": "0"}
    elif element.tag == "mo" and _FUNCTION.fullmatch(text):
        element.tag = "mi"
    elif element.tag == "mover" and len(element) and element[-1].text in _ACCENTS:
        element[-1].text = _ACCENTS[element[-1].text or ""]
        element[-1].set("stretchy", "false")
    elif element.tag == "msup" and len(element) and element[-1].text in ("′", "″"):
        element.tag = "mrow"  # A prime is raised already, and would be too small to see.
    elif element.tag in ("mrow", "mtd"):
        _space(element)


def _space(row: Element) -> None:
    """Put thin spaces round ln and exp, as in r ln θ, and none after a sign, as in (−x)."""
    children = list(row)
    row[:] = children[:1]
    for before, child in pairwise(children):
        is_unary = child.text in ("−", "+", "±") and before.text in _BEFORE_A_PREFIX
        if is_unary:
            child.attrib |= {"form": "prefix", "lspace": "0", "rspace": "0"}
        starts_function = _is_function(child) and (_is_operand(before) or before.text in (")", "]"))
        if starts_function or (_is_function(before) and _is_operand(child)):
            row.append(Element("mspace", width=_THIN_SPACE))
        row.append(child)


def _is_function(element: Element) -> bool:
    has_script = element.tag in ("msub", "msup", "munder") and len(element)
    name = element[0] if has_script else element
    return name.tag in ("mi", "mo") and bool(_FUNCTION.fullmatch(name.text or ""))


def _is_operand(element: Element) -> bool:
    return element.tag not in ("mo", "mspace") and element.text not in _SIGNS
