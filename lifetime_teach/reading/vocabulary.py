"""The words that people use for columns, units and flags, in English and Norwegian."""

import re
from enum import IntEnum

from .doubt import as_text


def _words(text: str) -> frozenset[str]:
    return frozenset(word.replace("_", " ") for word in text.split())


_UNITS = {
    "seconds": "s sec secs second sek sekund sekunder",
    "minutes": "min mins minute minutt minutter",
    "hours": "h hr hrs hour timer driftstimer",
    "days": "d day dag dager døgn",
    "weeks": "wk week uke uker",
    "months": "month mnd måned måneder",
    "years": "yr yrs year år",
    "km": "kilometres kilometers kilometer",
    "miles": "mi mile",
    "cycles": "cycle sykler sykluser",
    "revolutions": "rev omdreininger",
}
UNITS = {word: unit for unit, words in _UNITS.items() for word in [unit, *words.split()]}

_NAMES = {
    "time": """time times lifetime lifetimes life life_time life_length duration ttf futime stime
        failure_time failure_times fail_time survival_time surv_time event_time observed_time
        follow_up follow_up_time exit exit_time exit_age age_at_exit age_at_failure
        tid tider levetid levetider varighet feiltid svikttid overlevelsestid""",
    # Names of a time that give way to those above: a table may have both 'time' and 'km'.
    "likely time": """y yi y_i seconds minutes hours hrs days weeks months years km kilometres
        kilometers miles cycles revolutions distance mileage operating_hours operating_time
        running_time run_time runtime service_time sekunder minutter timer dager døgn uker
        måneder kilometer sykler sykluser driftstid driftstimer kjørelengde""",
    "failed": """failed fail failure failures is_failed has_failed failure_indicator event events
        event_observed event_indicator observed uncensored not_censored dead death died broken d
        di d_i delta δ δi δ_i feil feilet svikt sviktet havari havarert død hendelse usensurert""",
    "censored": """censored is_censored right_censored suspended suspension suspensions survived
        alive working running still_running still_working not_failed sensurert høyresensurert
        overlevde i_live i_drift""",
    # 1 means failed, as in R and the lectures; but 'yes' says nothing.
    "status": "status fustat",
    # Textbooks and packages disagree on what 1 means under these names.
    "flag": """cens censor censoring censoring_indicator censor_code censoring_status state outcome
        indicator flag f_s sensur sensurering tilstand utfall""",
    "start": """start starts start_time time_start tstart start_variable interval_start left lower
        lower_bound l from last_inspected last_inspection time1 fra nedre venstre starttid""",
    "end": """end ends end_time time_end stop stop_time tstop end_variable interval_end right
        upper upper_bound r u to time2 til slutt stopp øvre høyre sluttid""",
    "count": """count counts n freq frequency qty quantity number_of_units number_in_state
        antall frekvens antall_enheter""",
    "truncated_below": """truncated_below left_truncation left_truncated left_trunc entry
        entry_time entry_age age_at_entry delayed_entry venstretrunkering inngang inngangsalder""",
    "truncated_above": """truncated_above right_truncation right_truncated right_trunc
        høyretrunkering""",
    # Known to be neither times nor flags.
    "label": """id no nr row rownames obs index unnamed_0 serial serial_number unit item specimen
        subject patient sample name group batch lot supplier vendor manufacturer brand model make
        site plant machine material design sex gender treatment trt arm dose voltage kv stress load
        temp temperature pressure pump component part rad enhet navn løpenummer gruppe parti
        leverandør produsent
        modell anlegg materiale kjønn behandling spenning belastning temperatur trykk""",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in _words(names)}
FLAG_ROLES = ("failed", "censored", "status", "flag")
# Parts of a name that suggest a meaning. They are evidence to weigh beside the values.
HINTS = {
    "label": r"\b(id|serial|code|year|temp\w*|volt\w*|stress|load)\b|\bage|time",
    "time": r"time|tid|dur|life|surv|follow|^t\d?$|(day|week|month|year|hour|cycle)s",
    "start": r"\b(lower|low|left|start|from|nedre|l|last inspected)\b",
    "end": r"\b(upper|high|right|end|stop|øvre|u)\b|\bto$|^to\b",
    "flag": r"fail|cens|event|stat|mode|cause|dea[dt]|surviv|susp|feil|svikt|sensur|årsak|^c$",
    "failed": r"\b(fail(ed|ures?|s)?|events?|deaths?|dead|died|crack|defect|broke|feil|svikt|d$)",
    "censored": r"cens|susp|surviv(ed|ors?|ing)|run ?out|running$|withdr|\b(not |un)(fail|crack)"
    r"|^(passed|removed|alive|working)$",
    "inspected": r"inspe[ck]t|inspis|tested|examined|checked|risk|on test|total|sample size"
    r"|kontroll",
    "count": r"^(n|num|number|units|weights?|vekt)$|\b(counts?|freq\w*|antall|number of|no of)\b",
    "likely count": r"qty|quantity|\b(units|pcs|pieces|items|cnt|wt|number in|group size)\b|^n ",
    "truncated_below": r"trun[ck]|entry|(?<!c)enter|enrol|\b(tl|t0|burn in|(age|time) in)\b"
    r"|(age|time) (at )?start|start (age|time)",
    "truncated_above": r"trun[ck]|^tr$",
}


class Kind(IntEnum):
    """What is known of a row's lifetime, numbered as R's Surv numbers it."""

    RIGHT, FAILED, LEFT, INTERVAL = range(4)


_KINDS = {
    Kind.FAILED: """failed fail failure event dead death died broken exact uncensored observed
        feil feilet svikt sviktet havari havarert død ødelagt defekt usensurert""",
    Kind.RIGHT: """censored censor censoring cens right_censored suspended suspension susp survived
        survivor alive working running still_running still_working in_service ok unfailed
        not_failed no_failure runout run_out sensurert sensur høyresensurert overlevde overlevd
        levende i_live i_drift virker fungerer""",
    Kind.LEFT: "left_censored venstresensurert",
    Kind.INTERVAL: "interval_censored intervallsensurert",
}
KINDS = {word: kind for kind, words in _KINDS.items() for word in _words(words)}
# These name a kind only in a column about censoring: elsewhere they are an eye, or a verb.
SIDES = {"right": Kind.RIGHT, "left": Kind.LEFT, "interval": Kind.INTERVAL}
YES = _words("1 true t yes y ja j sann")
NO = _words("0 false f no n nei usann")
MISSING = frozenset(["", "*", "na", "n/a", "nan", "<na>", "null", "none", ".", "-", "–", "—"])
TOTAL = re.compile(
    r"(grand |sub)?(totals?|totalt|sum|totalsum|i alt|mean|average|avg|median|std|stdev|sd|"
    r"snitt|gjennomsnitt|standardavvik)\b[^\d]{0,20}",
    re.IGNORECASE,
)
SURVIVORS = re.compile(
    r"\b(surviv(ed|ors?)|still (running|working)|unfailed|not fail\w*|suspen\w+|run-?outs?|"
    r"(were|are) censored|overlevde|i drift)\b",
    re.IGNORECASE,
)

_BRACKET = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_MULTIPLIER = re.compile(
    r"(\b(in|i) )?(\b((tens|hundreds) of )?(hundreds?|thousands?|millions?|billions?|tusen)\b"
    r"|(\b[x×] ?|× ?|\b)(1[, ]?000([, ]?000)?|100|10\^\d|10[³⁴⁵⁶⁹]|1e\d)'?s?\b)( of\b)?"
    r"|\b(kilo|mega|k ?|1000?)(?=cycles|miles|hours)",
    re.IGNORECASE,
)
_VALUE = re.compile(r"[<>≥≤]?\s*[-+−]?[.,]?\d")


def plain(text: str) -> str:
    """Lower case, with one space for any punctuation: 'Failure_Time' is 'failure time'."""
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


def name_and_unit(heading: str) -> tuple[str, str]:
    """Split a heading into its plain name and the unit, if it gives one.

    >>> name_and_unit("Time [1,000 miles]"), name_and_unit("levetid_i_timer")
    (('time', '1,000 miles'), ('levetid', 'timer'))
    >>> name_and_unit("Thousands of Cycles"), name_and_unit("Hours (x100)")
    (('cycles', 'thousands of cycles'), ('hours', 'x100 hours'))
    """
    heading = re.sub(r"[_.](?!\d)", " ", heading[:200]) if "(" not in heading else heading[:200]
    bracket = _BRACKET.search(heading)
    unit = bracket[1].strip() if bracket else ""
    outside = re.sub(
        r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{3})(?=[A-Z]$)", " ", _BRACKET.sub(" ", heading)
    )
    name, factor = plain(_MULTIPLIER.sub(" ", outside)), _MULTIPLIER.search(outside)
    if not unit or _MULTIPLIER.fullmatch(unit):
        factor, (rest, _, last) = factor or _MULTIPLIER.match(unit), name.rpartition(" ")
        unit = next((word for word in (last, *name.split()) if word in UNITS and word[1:]), "")
        if last in UNITS and rest and name not in _ROLES:
            name, unit = re.sub(r" (in|i)$", "", rest), last
    if not factor or not (unit or name in _ROLES):  # 'Temp 100' is a name, and no factor
        return (name, unit) if unit else (plain(outside), "")
    words = re.sub(r"^(in|i) ", "", factor[0].casefold().strip())
    return name, words + unit if words in ("kilo", "mega") else f"{words} {unit}".strip()


def role_of(heading: str) -> str:
    """What a column of this name usually holds: a key of `_NAMES`, or ''."""
    name = name_and_unit(heading)[0]
    if name not in _ROLES and re.fullmatch(r"(time|tid) (to|til) \w+|\w+ to failure", name):
        return "time"
    if name not in _ROLES and re.fullmatch(r"\w+ (id|no|nr)", name):
        return "label"
    return _ROLES.get(name, "")


def level(cell: object) -> str:
    """One spelling for each code: 1, '1.0' and '1,00' are '1', and 'Failed' is 'failed'."""
    text = as_text(cell).strip().casefold()
    try:
        return as_text(float(text.replace(",", ".")) + 0.0)
    except ValueError:
        return text.rstrip(".") or text


def is_missing(cell: object) -> bool:
    return isinstance(cell, str) and cell.casefold() in MISSING


def is_value(cell: object) -> bool:
    """Whether a cell begins as a number or a date does."""
    return bool(_VALUE.match(cell)) if isinstance(cell, str) else True


def is_unit(cell: object) -> bool:
    return isinstance(cell, str) and (
        (cell.casefold() if len(cell) > 1 else cell) in UNITS or bool(_BRACKET.fullmatch(cell))
    )
