"""What a file leaves open. All is asked at once, with one set of options that settles it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from arrangement.errors import ArrangementError, InputError
from arrangement.io.read.keywords import with_answer
from arrangement.profile import Profile
from arrangement.remedies import Message, Option, Remedy, Retry, message_of

_MOST_DOUBTS = 20


class Doubt(InputError):
    """A question, and its likeliest `answer` as keywords of `read`."""

    def __init__(self, *parts: str | Remedy, **answer: object):
        super().__init__(Message(*parts))
        self.answer = answer


def read_or_ask(attempt: Callable[[Mapping[str, Any]], Profile], given: dict[str, Any]) -> Profile:
    """The profile, if the given keywords leave no doubt.

    Otherwise each doubt gets its likeliest answer and the reading starts again, to find the next.
    So the options that the error suggests are ones that have just read the file.
    """
    problems: list[str] = []
    keywords, profile = given, None
    while profile is None and len(problems) < _MOST_DOUBTS:
        try:
            profile = attempt(keywords)
        except Doubt as doubt:
            if message_of(doubt) in problems:
                break
            problems.append(message_of(doubt))
            keywords = with_answer(keywords, doubt.answer)
        except ArrangementError as error:
            if not problems:
                raise
            problems.append(message_of(error))
            break
    if profile is not None and not problems:
        return profile
    report = problems[0]
    if len(problems) > 1:
        lines = (Message(f"\n{k}. ", problem) for k, problem in enumerate(problems, 1))
        report = Message(f"There are {len(problems)} things to settle.", *lines)
    if profile is not None and min(len(profile.items), len(profile.criteria)) > 1:
        changed = [Option(key, value) for key, value in keywords.items() if value is not given[key]]
        report = Message(report, "\nThe likeliest reading is:\n  ", Retry(tuple(changed)))
    raise InputError(report)
