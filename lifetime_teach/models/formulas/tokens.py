"""From typed text to tokens: numbers, symbols, functions and signs."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from . import language
from .language import GREEK, MESSAGES, OTHER_NAMES, FormulaError, filled, refusal, replaced

_NUMBER = re.compile(language.NUMBER, re.ASCII)
_INDEX = re.compile(language.INDEX)
_SIGN = re.compile(r"\*\*|\.sum\(\)|[-+*/^,()\[\]{}]")
_WORD = re.compile(language.WORD)
_NAME_OF_LETTER = {letter: name for name, letter in GREEK.items()}


class Token(NamedTuple):
    kind: str  # "number", "symbol", "constant", "function", "sign" or "end"
    value: str  # what it stands for, such as "theta"
    text: str  # as it was typed, such as "θ"
    spaced: bool = False  # whether a space comes before it
    indexed: bool = False


def tidied(text: str) -> str:
    """The text with one spelling for each sign, whichever program it was written in."""
    if len(text) > language.MOST_CHARACTERS:
        raise refusal("long")
    text = replaced(text, language.RAISED_AND_LOWERED)
    text = replaced(unicodedata.normalize("NFKD", text), language.TIDYING)
    for pattern, reason in language.REFUSALS:
        if re.search(pattern, text):
            raise refusal(reason)
    return unicodedata.normalize("NFC", text)


def name_parts(symbol: str) -> list[str]:
    """The parts of a name, with Greek spelled out: "λ1_hat" gives "lambda", "1" and "hat"."""
    parts = re.findall(r"[0-9]+|[^0-9_]+", symbol)
    return [_NAME_OF_LETTER.get(part) or OTHER_NAMES.get(part, part) for part in parts]


def listed(symbols: Sequence[str]) -> str:
    """The symbols for a message, each Greek one with its letter."""
    letters = [f" ({GREEK[name]})" if name in GREEK else "" for name in symbols]
    return ", ".join(f"`{name}`{letter}" for name, letter in zip(symbols, letters, strict=True))


def tokens_of(
    text: str, symbols: Sequence[str], functions: Mapping[str, str], aliases: Mapping[str, str]
) -> list[Token]:
    """The tokens of tidied text. The last one marks the end. `aliases` are read as symbols."""
    names = [
        *(("symbol", symbol, typed) for symbol in symbols for typed in _spellings(symbol)),
        *(("symbol", aliases[alias], typed) for alias in aliases for typed in _spellings(alias)),
        *(("function", value, typed) for typed, value in functions.items()),
        *(("constant", value, typed) for typed, value in language.CONSTANTS.items()),
    ]
    tokens: list[Token] = []
    position = 0
    while position < len(text):
        if text[position] == " ":
            position += 1
            continue
        if match := _NUMBER.match(text, position):
            found = [Token("number", match[0], match[0])]
        elif match := _SIGN.match(text, position):
            found = [Token("sign", match[0], match[0])]
        elif match := _WORD.match(text, position):
            following = text[match.end() :].lstrip()
            found = list(_split(match[0], following, names))
            if not _is_product(found, match[0]):
                raise _unknown(match[0], symbols)
        else:
            character = text[position]
            raise FormulaError(filled(MESSAGES["character"], _visible(character)), character)
        found[0] = found[0]._replace(spaced=text[position - 1 : position] == " ")
        tokens += found
        position += sum(len(token.text) for token in found)
    return [*tokens, Token("end", "", "")]


@cache
def _spellings(symbol: str) -> list[str]:
    """Each part as a word or a Greek letter, and the parts with or without `_` between them."""
    choices: list[list[str]] = []
    for part in name_parts(symbol):
        others = [other for other, name in OTHER_NAMES.items() if name == part]
        choices += [["", "_"], [part, *GREEK.get(part, ""), *others]]
    return [symbol, *("".join(chosen) for chosen in product(*choices[1:]))]


def _split(word: str, following: str, names: list[tuple[str, str, str]]) -> Iterator[Token]:
    """The names that a word such as `rlnθ` is made of. An unknown part is a token of no kind."""
    rest = word
    while rest:
        token = _longest_name(rest, following, names)
        if token.kind == "symbol" and (index := _INDEX.match(rest, len(token.text))):
            token = token._replace(text=rest[: index.end()], indexed=True)
        rest = rest[len(token.text) :]
        is_power = not rest and following.startswith(("^", "**"))
        if token.kind == "constant" and token.value == "e" and len(word) > 1 and not is_power:
            token = token._replace(kind="")  # or `beta` would be b·e·t·a
        yield token
        if token.kind == "function" and rest[:1].isdigit():
            return  # a number follows, as in ln2


def _longest_name(rest: str, following: str, names: list[tuple[str, str, str]]) -> Token:
    """The name that `rest` begins with. Of two equally long ones, the one in the same case."""
    best, best_rank = Token("", "", rest), (0, False)
    in_lower_case = rest.lower()
    for kind, value, typed in names:
        if not in_lower_case.startswith(typed.lower()):
            continue
        text = rest[: len(typed)]
        is_called = text == rest and following.startswith(tuple(language.BRACKETS))
        if is_called and text != typed and len(text) == 1 and text.isascii():
            continue  # R(t) is not r·t
        if value in ("Gamma", "log10") and kind == "function" and not is_called:
            continue  # gamma is a symbol, and log10 alone is ln 10
        rank = (len(typed), text == typed)
        if rank > best_rank:
            best, best_rank = Token(kind, value, text), rank
    return best


def _is_product(tokens: list[Token], word: str) -> bool:
    """Whether the word is really made of these names, and is not some other word."""
    if not all(token.kind for token in tokens):
        return False
    letters = [token for token in tokens if len(token.text) == 1 and token.text.isascii()]
    is_other_word = word.lower() in language.NOT_PRODUCTS or word.lower() in GREEK
    if len(tokens) > 1 and is_other_word:
        return False
    return len(letters) <= language.MOST_JOINED_LETTERS


def _unknown(word: str, symbols: Sequence[str]) -> FormulaError:
    message = MESSAGES["unknown" if symbols else "no symbols"]
    return FormulaError(filled(message, word, listed(symbols)), unknown=word)


def _visible(character: str) -> str:
    is_hidden = unicodedata.category(character)[0] in "CMZ" or character == "`"
    return f"U+{ord(character):04X}" if is_hidden else character
