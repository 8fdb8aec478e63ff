"""Keeping a syntax error in one part of an answer from stopping the cell's other parts."""

import ast
import re
import warnings

# A line that cannot begin a statement at the top level.
_GOES_ON = re.compile(r"$|[\s#)\]}]|(else|elif|except|finally)\b")


def with_syntax_errors_confined(code: str) -> str:
    """The code, in which each statement that cannot be parsed raises its error when it is reached.

    >>> print(with_syntax_errors_confined("w = 2 * (3\\np = 0.5"))
    raise SyntaxError("'(' was never closed, in line 1")
    p = 0.5
    """
    if not _error_in(code):
        return code
    lines = code.split("\n")
    starts = [number for number, line in enumerate(lines) if not _GOES_ON.match(line)]
    pieces, begin = [], 0
    while ends := [end for end in [*starts, len(lines)] if end > begin]:
        end = next((end for end in ends if not _error_in("\n".join(lines[begin:end]))), ends[0])
        piece = "\n".join(lines[begin:end])
        if error := _error_in(piece):
            message = f"{error.msg}, in line {begin + (error.lineno or 1)}"
            piece = f"raise SyntaxError({message!r})"
        pieces.append(piece)
        begin = end
    return "\n".join(pieces)


def _error_in(code: str) -> SyntaxError | None:
    try:
        with warnings.catch_warnings(action="ignore"):
            ast.parse(code)
    except SyntaxError as error:
        return error
    return None
