"""What every explorer should offer, or draw, in the same way."""

from scipy.special import chdtri

# The menu of the three log-location-scale families: the text shown, and the family's name.
FAMILIES = {"Weibull": "weibull", "Lognormal": "lognormal", "Log-logistic": "loglogistic"}
# How far below the maximum a 95% likelihood interval cuts a profile: 1.92.
CUT = float(chdtri(1, 0.05)) / 2
