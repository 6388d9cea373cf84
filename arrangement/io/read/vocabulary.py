"""The words that give away what a row or column is for. Headings are matched in lower case.

No list of words is complete, so the values are asked too.
"""

from __future__ import annotations

import re

from arrangement.io.read.patterns import lazy_pattern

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
RANK_HEADING = lazy_pattern(r"(?<![a-z])(rank(s|ed|ing)?|rang|platz)(?![a-z])|\b(position|place)$")
RATING_HEADING = lazy_pattern(
    r"(?<![a-z])(scores?|ratings?|stars?|points?|percentile|pct)(?![a-z])|%"
)

CRITERION_HEADING = lazy_pattern(
    r"(criteri(on|a)|variable|indicator|metric|attribute|measure|judge|voter|rater)( name| id)?"
)
VALUE_HEADING = lazy_pattern(r"value|score|rating|rank|position")

SURE_CRITERION_HEADING = lazy_pattern(
    r"(sub-?)?(criteri(on|a|os?)|kriteri(um|en|a)|critères?)( name)?"
)

SUMMARY_ROW = lazy_pattern(
    r"(grand |sub-? ?)?totals?|sum|overall|world|summe|gesamt|mittelwert|durchschnitt|moyenne"
    r"|((?!moving).* )?(mean|average|avg|median)|(total|mean|average) (of|for|across) .*"
    r"|(positive |negative |anti-?)?ideal( best| worst| solution| point| value)?|nadir"
    r"|st(an)?d(ard)?\.? ?(dev(iation)?)?|st\.? ?dev|variance|m(in|ax)imum"
    r"|(indifference|preference|veto)( thresholds?)?|thresholds?"
)
EXTREME_ROW = lazy_pattern(r"min|max|best|worst|highest|lowest|[av][-+*]")
WEIGHT_NAME = lazy_pattern(
    r"((criteri(on|a)|attribute|relative|normali[sz]ed|global|ahp|entropy) )*"
    r"(weight(s|ings?|ages?)?|importance|w ?[ij]|gewicht(e|ung)?|poids|pond[eé]ration|ponderación"
    r"|pesos?|pesi|bobot|wag[ai]|веса?|权重)( (of )?(the )?criteri(on|a)| factors?| w ?[ij]?)?"
)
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


def _words(pattern: str) -> re.Pattern[str]:
    return lazy_pattern(rf"(?<![a-z])(?:{pattern})(?![a-z])")


_BOUND = r"(bound|limit|whisker|c[il]|conf|confidence|cri)"
SPREADS = {
    "se": _words(r"s\.?e\.?m?|st(an)?d(ard)?[. ]*err(or)?"),
    "sd": _words(r"s\.?d\.?|st(an)?d(ard)?[. ]*dev(iation)?|st\.? ?dev|std"),
    "lower": _words(rf"({_BOUND}[. ]?)?(lower|low|lo|lwr)( ?{_BOUND})?|lc[il]|lb|2\.5 ?%"),
    "upper": _words(rf"({_BOUND}[. ]?)?(upper|high|hi|upr)( ?{_BOUND})?|uc[il]|ub|97\.5 ?%"),
    "interval": _words(r"cr?i|(confidence|credible) interval"),
    "margin": _words(r"±|\+/?-|margin of error|moe|uncertainty|err(or)?"),
}
"""The headings of columns that qualify another."""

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
