"""The words that show what a row or column is for. They are matched in lower case.

No list of words is complete, and many words have a second meaning. So a rule seldom acts on a word
alone: it looks for a second sign in the values.
"""

from __future__ import annotations

import re
from typing import Any, cast

from arrangement.io.read.wording import asciify, bare, folded
from arrangement.profile import Direction


class _LazyPattern:
    def __init__(self, text: str, flags: int):
        self.pattern, self._flags = text, flags

    def __getattr__(self, name: str) -> Any:
        method = getattr(re.compile(self.pattern, self._flags), name)
        setattr(self, name, method)  # later calls go straight to it
        return method


def lazy_pattern(text: str, flags: int = 0) -> re.Pattern[str]:
    """Compile a regular expression on first use, as a plain file needs few of them."""
    return cast("re.Pattern[str]", _LazyPattern(text, flags))


def _words(pattern: str) -> re.Pattern[str]:
    return lazy_pattern(rf"(?<![a-z])(?:{pattern})(?![a-z])")


NAME_HEADING = lazy_pattern(
    r"(.* )?names?|items?|alternatives?|options?|candidates?|treatments?|country|team|label|title"
)
ID_HEADING = lazy_pattern(r"(.* )?(id|code|date)|key|index|row|no\.?|nr\.?|number|#|year|season")
YEAR = lazy_pattern(r"(19|20)\d\d[*†‡]*( ?[(\[]\w{1,3}[)\]])?")
INDEX_HEADING = lazy_pattern(r"|index|unnamed: 0")
SUMMARY_HEADING = lazy_pattern(
    r"((grand |weighted )?(total|sum|mean|average|avg\.?)|overall|final|composite|aggregate)"
    r"( (score|rank|ranking|rating|points))?|rank|ranking|rang|position|pos\.?|place|platz"
    r"|summe|gesamt|mittelwert|durchschnitt|moyenne|promedio"
)
DERIVED_HEADING = _words(
    r"totals?|sum|mean|average|avg|overall|diff(erence)?|net|margin|balance|profit|gap|change|gd"
)
RANK_HEADING = lazy_pattern(r"(?<![a-z])(rank(s|ed|ing)?|rang|platz)(?![a-z])|\b(position|place)$")
RATING_HEADING = lazy_pattern(
    r"(?<![a-z])(scores?|ratings?|stars?|points?|percentile|pct)(?![a-z])|%"
)

CRITERION_HEADING = lazy_pattern(
    r"(criteri(on|a)|variable|indicator|metric|attribute|measure|judge|voter|rater)( name| id)?"
)
VALUE_HEADING = lazy_pattern(r"value|score|rating|rank|position")
WINNER_HEADING = lazy_pattern(r"winn(er|ing team)( name| id)?|wteam(id)?|preferred|sieger")
LOSER_HEADING = lazy_pattern(r"los(er|ing team)( name| id)?|lteam(id)?|rejected|verlierer")

SURE_CRITERION_HEADING = lazy_pattern(
    r"(sub-?)?(criteri(on|a|os?)|kriteri(um|en|a)|critères?)( name)?"
)

SUMMARY_ROW = lazy_pattern(
    r"(grand |sub-? ?)?totals?|sum|overall|world|summe|gesamt|mittelwert|durchschnitt|moyenne"
    r"|((?!moving).* )?(mean|average|avg|median)|(total|mean|average) (of|for|across) .*"
)
RARE_SUMMARY_ROW = lazy_pattern(
    r"(criteria )?types?|directions?|objectives?|nadir"
    r"|(positive |negative |anti-?)?ideal( best| worst| solution| point| value)?"
    r"|st(an)?d(ard)?\.? ?(dev(iation)?)?|st\.? ?dev|variance|m(in|ax)imum"
    r"|(indifference|preference|veto)( thresholds?)?|thresholds?"
)
EXTREME_ROW = lazy_pattern(r"min|max|best|worst|highest|lowest|[av][-+*]")
WEIGHT_NAME = lazy_pattern(
    r"((criteri(on|a)|attribute|relative|normali[sz]ed|global|ahp|entropy) )*"
    r"(weight(s|ings?|ages?)?|importance|w ?[ij]|gewicht(e|ung)?|poids|pond[eé]ration|ponderación"
    r"|pesos?|pesi|bobot|wag[ai]|веса?|权重)( (of )?(the )?criteri(on|a)| factors?| w ?[ij]?)?"
)
ORDINARY_WORD = lazy_pattern(r"weight|importance|gewicht|poids|pesos?|pesi|bobot|wag[ai]|вес")
"""The names of weights that an item may have too."""
DIRECTION_NAME = lazy_pattern(
    r"((criteri(on|a)|attribute) )?(types?|directions?|objectives?|goals?|impacts?|sense|signs?)"
    r"|optimi[sz](e|ation)|preference|better|m(in|ax) ?/ ?m(in|ax)"
    r"|(benefit|cost) ?/ ?(benefit|cost)|richtung|typ|tipo"
)
NOTE_ROW = lazy_pattern(r"(sources?|notes?) ?:|#(\s|#)|```|:?-{3,}:?$", re.IGNORECASE)

UNIT = lazy_pattern(
    r"[(\[].*[)\]]|[%$€£¥]|°.|in \S+|[kmcµ]?[gm]|m?s|min|kWh?|USD|EUR|GBP"
    r"|(?i:units?|years?|days?|hours?|percent|pcs)"
)
UNIT_NAME = lazy_pattern(
    rf"(?![(\[]|in )(?:{UNIT.pattern})|\S+/(?!N$)\S+|\S*[$€£¥%]\S*|[KMGT]i?B|[kMG]?Hz|[mµ]?[lL]"
    r"|CHF|JPY|CNY|INR|dB|mAh|mmHg|mp[gh]|lbs?|h|ha|t|(?i:months?|weeks?|minutes?|seconds?|points?)"
)

COUNTS_HEADING = lazy_pattern(
    r"\bn ?/ ?n\b|\b(events?|responders?|deaths?|cases|patients|successes)\b"
)
EVENTS_HEADING = lazy_pattern(r"(.*?) ?\b(events|responders|successes)")
TOTAL_HEADING = lazy_pattern(r"(.*?) ?\b(total|n|patients|participants|sample size)")

_BOUND = r"(bound|limit|whisker|c[il]|conf|confidence|cri)"
UNCERTAINTY_HEADINGS = {
    "se": _words(r"s\.?e\.?m?|st(an)?d(ard)?[. ]*err(or)?"),
    "sd": _words(r"s\.?d\.?|st(an)?d(ard)?[. ]*dev(iation)?|st\.? ?dev|std"),
    "low_end": _words(rf"({_BOUND}[. ]?)?(lower|low|lo|lwr)( ?{_BOUND})?|lc[il]|lb|2\.5 ?%"),
    "high_end": _words(rf"({_BOUND}[. ]?)?(upper|high|hi|upr)( ?{_BOUND})?|uc[il]|ub|97\.5 ?%"),
    "interval": _words(r"cr?i|(confidence|credible) interval|margins? of error|moe"),
    "plus_minus": _words(r"±|\+/?-|uncertainty|err(or)?"),
}
"""By what it holds, the headings of a column that says how sure another column is."""
ESTIMATE_HEADING = _words(r"mean|avg|average|est(imate)?|coef(ficient)?|effect|beta|[ohr]r|s?md")

BRACKET_HEADINGS = {
    "percent": lazy_pattern(r"\b(n|no|number|counts?|events|cases|patients)\W{0,2}[(\[]%[)\]]"),
    "se": UNCERTAINTY_HEADINGS["se"],
    "sd": UNCERTAINTY_HEADINGS["sd"],
    "ci": lazy_pattern(r"(?<![a-z])((cr?i|moe)(?![a-z])|conf|cred|margins? of error)"),
    "iqr": lazy_pattern(r"iqr|quartile|\bq1\W+(to )?q3|\bp?25(th|%)?\W+(to )?p?75"),
    "range": lazy_pattern(r"\brange[)\]]|\bmin(imum)?\W+(to )?max"),
    "none": lazy_pattern(r"[(\[](n|no\.?|counts?|votes|reviews|rank|place|position|year)[)\]]"),
}
"""By their meaning, the headings that explain the brackets after a column's numbers."""

YES_NO = {
    **dict.fromkeys(["yes", "y", "true", "ja", "oui", "sí", "✓", "✔", "✅"], 1),
    **dict.fromkeys(["no", "n", "false", "nein", "non", "✗", "✘", "❌"], 0),
}
GRADES = (
    ("very low", "low", "medium", "moderate", "average", "high", "very high"),
    ("very poor", "very bad", "poor", "bad", "fair", "average", "good", "very good", "excellent"),
    ("very small", "small", "medium", "large", "very large"),
    ("mild", "moderate", "severe"),
    ("never", "rarely", "sometimes", "often", "always"),
    ("strongly disagree", "disagree", "neutral", "agree", "strongly agree"),
)
"""Words whose order is known. It is only ever suggested."""

_BETTER = r"(?: (?:values? )?(?:is|are|the|=|ist))? (?:better|best|besser|preferred)"
_ANYWHERE: dict[Direction, str] = {
    "min": rf"[↓▼⬇]\ufe0f?|(?:the )?(?:lower|low|less|smaller|fewer|shorter|niedriger){_BETTER}",
    "max": rf"[↑▲⬆]\ufe0f?|(?:the )?(?:higher|high|more|larger|bigger|greater|höher){_BETTER}",
}
_ALONE: dict[Direction, str] = {
    "min": r"-|min\.?|minimi[sz](?:e|er|are?|ation)|minimi?eren|minimum|lower|cost[seo]?|custo"
    r"|coût|kosten|non[- ]?benefi(?:t|cial)",
    "max": r"\+|max\.?|maximi[sz](?:e|er|are?|ation)|maximi?eren|maximum|higher|benefits?"
    r"|b[eé]n[eé]f[ií]c(?:e|ios?|ial)|profit|nutzen",
}
_IF_NAMED: dict[Direction, str] = {
    "min": r"-1(?:[.,]0+)?|c|nb|low|less|down|neg(?:ative)?",
    "max": r"\+?1(?:[.,]0+)?|b|high|more|up|pos(?:itive)?",
}
DIRECTION_IN_HEADING = lazy_pattern(rf"(?<![a-z])(?:{'|'.join(_ANYWHERE.values())})|[↓▼⬇↑▲⬆]")


def direction_in(cell: str, is_named: bool = False) -> Direction | None:
    """Return the direction that a cell gives. 1, C and high count only in a row named for them."""
    text = folded(asciify(cell)).strip("()[]")
    kinds = [_ANYWHERE, _ALONE, _IF_NAMED] if is_named else [_ANYWHERE, _ALONE]
    ways = (way for forms in kinds for way, form in forms.items() if re.fullmatch(form, text))
    return next(ways, None) if text else None


def direction_asked(name: str) -> Direction | None:
    """Return the direction that yes means under a name such as maximize or is_cost."""
    text = bare(name).rstrip("?")
    is_question = text.startswith(("is ", "minimi", "maximi")) or text.endswith(" better")
    return direction_in(text.removeprefix("is ")) if is_question else None


def names_weights(name: str) -> bool:
    """Return whether a row, column or key with this name may give weights."""
    return bool(WEIGHT_NAME.fullmatch(bare(name)))


def names_directions(name: str) -> bool:
    """Return whether a column or key with this name gives directions, as Type and is_cost do."""
    return bool(DIRECTION_NAME.fullmatch(bare(name)) or direction_asked(name))


def direction_under(name: str, cell: str) -> Direction | None:
    """Return the direction that a cell gives in a row, column or key that has this name."""
    asked, answer = direction_asked(name), {**YES_NO, "1": 1, "0": 0}.get(folded(cell))
    if asked is None or answer is None:
        return direction_in(cell, is_named=True)
    opposite: Direction = "min" if asked == "max" else "max"
    return asked if answer else opposite
