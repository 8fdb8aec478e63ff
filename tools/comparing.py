"""A pytest plugin that makes nbval compare the words and numbers of an output, and nothing else.

Layout and markup differ between versions of pandas and numpy, and a float's last digits between
machines. Every digit of a number that is printed with up to eight significant digits must agree.
"""

import html
import re
from contextlib import ExitStack

import pytest
from nbval.plugin import IPyNbCell

from .stored import scratch_folder

MARKUP = re.compile(
    r"<style.*?</style>|</?(?:div|span|table|thead|tbody|tr|th|td|p|strong)\b[^<>]*>", re.DOTALL
)
# What pandas and matplotlib say about an object, besides its content.
ASIDES = re.compile(r"dtype[:=] ?'?\w+'?|(?<=<Figure) size \d+x\d+")
NUMBER = re.compile(r"-?\d+\.\d*(?:e[-+]?\d+)?|-?\d+e[-+]?\d+")
ROUNDING_NOISE = 1e-10  # a score at the maximum, or the difference of two equal results


def essence(output: object) -> object:
    """An output's words and numbers, in a form that is the same on every machine."""
    if not isinstance(output, str):
        return output
    text = html.unescape(MARKUP.sub(" ", output))
    return " ".join(NUMBER.sub(_rounded, ASIDES.sub("", text)).split())


def _rounded(number: re.Match[str]) -> str:
    value = float(number[0])
    return " 0 " if abs(value) < ROUNDING_NOISE else f" {value:.8g} "


def pytest_itemcollected(item: pytest.Item) -> None:
    if isinstance(item, IPyNbCell):
        item.sanitize = essence


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_call(item: pytest.Item) -> None:
    """nbval starts a kernel beside the notebook. Move it to where it was when we stored it."""
    if isinstance(item, IPyNbCell) and item.cell_num == 0:
        stack = ExitStack()
        item.parent.addfinalizer(stack.close)
        folder = stack.enter_context(scratch_folder(item.path))
        item.parent.kernel.kc.execute(f"__import__('os').chdir({folder!r})", silent=True)
