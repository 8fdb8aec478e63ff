"""Seeded random texts for the formula readers: sound formulas in many spellings, and noise."""

from tests.spellings import TABLE

SYMBOLS = {"theta": ["theta", "θ", "Theta", r"\theta"], "r": ["r"], "s": ["s"]}
# Python's way to write each operation, and other ways.
OPERATIONS = [
    ("A + B", ["A + B", "A+B"]),
    ("A - B", ["A - B", "A−B", "A – B"]),
    ("A * B", ["A*B", "A × B", "A·B", "A B", "AB", r"A \cdot B"]),
    ("A / B", ["A/B", "A ÷ B", r"\frac{A}{B}"]),
    ("A ** B", ["A^B", "A**B", "A^{B}", "pow(A, B)"]),
    ("A ** 2", ["A²", "A^2"]),
    ("-A", ["-A", "−A"]),
    ("np.log(A)", ["lnA", "log A", "np.logA", r"\ln A"]),
    ("np.exp(A)", ["expA", "e^A", "math.expA", r"\mathrm{e}^{A}"]),
    ("np.sqrt(A)", ["√A", "sqrtA", r"\sqrt{A}"]),
    ("np.sum(A * y)", ["sum(A y)", "Σ A y_i", r"\sum_{i=1}^n A y_i", "(A*y).sum()"]),
    ("np.minimum(A, B)", ["min(A, B)"]),
    ("ndtr(A)", ["ΦA", "norm.cdfA"]),
]
BRACKETS = ["(#)", "[#]", "( # )", r"\left(#\right)", "（#）"]
PIECES = [
    *"()[]{}+-*/^=,._|'\\ \t\n$%!<`#rsynieE0129",
    *"θδΣ∏√π²⁻ᵢ₁×÷−½ℓ′…∂Φ\u0302\u2061\x00😀é",
    *["ln", "exp", "sum", "min", "theta", "frac", "_i", "**", "hat", "np.", "1e9", ".sum()"],
]


def sound_formula(chance, levels=4):
    """The same formula as Python code, and as a student might type it."""
    if levels == 0 or chance.random() < 0.15:
        if chance.random() < 0.3:
            number = chance.choice(["2", "0.5", "3", "1.25"])
            return f"np.float64({number})", number
        name = chance.choice(list(SYMBOLS))
        return name, chance.choice(SYMBOLS[name])
    code, spellings = chance.choice(OPERATIONS)
    typed = chance.choice(spellings)
    for place in "AB":
        inner_code, inner_typed = sound_formula(chance, levels - 1)
        code = code.replace(place, f"({inner_code})")
        typed = typed.replace(place, chance.choice(BRACKETS).replace("#", inner_typed))
    return code, typed


def noise(chance):
    """Pieces in any order, or a row of the table with a few typing errors."""
    if chance.random() < 0.4:
        return "".join(chance.choices(PIECES, k=chance.randint(1, 12)))
    letters = list(chance.choice(TABLE)[1])
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(letters) + 1)
        letters[place : place + chance.randint(0, 1)] = chance.choice(["", chance.choice(PIECES)])
    return "".join(letters)
