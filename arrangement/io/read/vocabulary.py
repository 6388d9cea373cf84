"""The words that give away what a row or column is for. Headings are matched in lower case."""

from __future__ import annotations

import re

NAME_HEADING = re.compile(
    r"(.* )?names?|items?|alternatives?|options?|candidates?|treatments?|country|team|label|title"
)
ID_HEADING = re.compile(r"(.* )?(id|code|date)|key|index|row|no\.?|nr\.?|number|#|year|season")
INDEX_HEADING = re.compile(r"|index|unnamed: 0")
SUMMARY_HEADING = re.compile(
    r"((grand |weighted )?(total|sum|mean|average|avg)|overall|final|composite|aggregate)"
    r"( (score|rank|ranking|rating|points))?|rank|ranking|rang|position|pos\.?|place|platz"
)
RANK_HEADING = re.compile(r"(?<![a-z])(rank(s|ed|ing)?|rang|platz)(?![a-z])|\b(position|place)$")
RATING_HEADING = re.compile(
    r"(?<![a-z])(scores?|ratings?|stars?|points?|percentile|pct)(?![a-z])|%"
)

CRITERION_HEADING = re.compile(
    r"(criteri(on|a)|variable|indicator|metric|attribute|measure|judge|voter|rater)( name| id)?"
)
VALUE_HEADING = re.compile(r"value|score|rating|rank|position")

SUMMARY_ROW = re.compile(
    r"((grand |sub-? ?)?totals?|sum|mean|average|avg|median|overall|world|weights?|summe|gesamt):?"
)
NOTE_ROW = re.compile(r"(sources?|notes?) ?:|#(\s|#)|```|:?-{3,}:?$", re.IGNORECASE)

UNIT = re.compile(
    r"[(\[].*[)\]]|[%$€£¥]|°.|in \S+|[kmcµ]?[gm]|m?s|min|kWh?|USD|EUR|GBP"
    r"|(?i:units?|years?|days?|hours?|percent|pcs)"
)
DIRECTION = re.compile(r"min|max|minimi[sz]e|maximi[sz]e|lower|higher|cost|benefit", re.IGNORECASE)
