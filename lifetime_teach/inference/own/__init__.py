"""A log-likelihood that a student wrote, as a function or a formula, treated like any other.

| File | Job |
| --- | --- |
| `fitting.py` | `fit_likelihood` and its result. Start here |
| `reading.py` | From a function or a formula to something that can be called |
| `likelihood.py` | ℓ of a vector, on a scale that is found by trying |
| `search.py` | Finding a maximum, and looking for others |
| `shape.py` | Whether a maximum is smooth, at a corner or on an edge |
| `profile.py` | Standard errors and profiles |
| `messages.py` | The cautions, and the reasons why there is no maximum |
"""

from .fitting import OwnFit, fit_likelihood

__all__ = ["OwnFit", "fit_likelihood"]
