"""Finding the columns that the user means by a name, a part of one, a number or a letter."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from arrangement.errors import unknown_name
from arrangement.io.read.tables import Column, described
from arrangement.io.read.wording import cited, folded, refusal
from arrangement.profile import Name, Profile, describe_criteria
from arrangement.remedies import Option
from arrangement.support.words import letters


class Picker:
    """An index of columns. A part of a name is sought among the `likely` ones first."""

    def __init__(self, columns: Sequence[Column], likely: Sequence[Column] = ()):
        self._columns, self._likely = columns, likely

    @cached_property
    def _index(self) -> dict[tuple[str, str], list[Column]]:
        index = defaultdict(list)
        for column in self._columns:
            index["name", column.name].append(column)
            index["folded", column.folded_name].append(column)
            index["number", str(column.number)].append(column)
            index["letter", letters(column.number)].append(column)
        return index

    def one(self, text: str, keyword: str) -> Column:
        """Return the one column that `text` means in the option `keyword`."""
        for matches in self._matches(text.strip()):
            if len(matches) == 1:
                return matches[0]
            if matches:
                problem = "{} in {} fits {}. Give more of the name, or the letter."
                raise refusal(problem, cited(text), Option(keyword), described(matches))
        error = unknown_name("column", text, [column.name for column in self._columns])
        raise refusal("{}: {}", Option(keyword), error)

    def _matches(self, text: str) -> Iterator[list[Column]]:
        """Yield the columns that fit, in each sense from the surest down."""
        wanted = folded(text)
        yield self._index["name", text]
        yield self._index["folded", wanted]
        yield self._index["number", text]
        if wanted and len(text) > 1:
            yield [column for column in self._likely if wanted in column.folded_name]
            yield [column for column in self._columns if wanted in column.folded_name]
            yield [column for column in self._columns if wanted in self._headings[column]]
        yield self._index["letter", text.upper()]

    @cached_property
    def _headings(self) -> dict[Column, str]:
        return {column: folded(column.heading) for column in self._columns}

    def several(self, texts: Iterable[str] | None, keyword: str) -> list[Column]:
        """Return the columns that the texts mean, each of which may list several with commas."""
        if not texts:
            return []
        parts = split_picks(texts, (column.name for column in self._columns))
        picked = Counter(self.one(part, keyword) for part in parts)
        if not picked and keyword in ("criteria", "long"):
            raise refusal("{} is empty. Name the columns, or leave it out.", Option(keyword))
        for column, times in picked.items():
            if times > 1 and keyword != "exclude":
                problem = "{} picks {} twice. Give it once."
                raise refusal(problem, Option(keyword), cited(column.name))
        return list(picked)


def split_picks(texts: Iterable[str], names: Iterable[str]) -> Iterator[str]:
    """Split the texts at their commas, except where one of the names holds the comma."""
    with_commas = {folded(name).replace(", ", ",") for name in names if "," in name}
    longest = 1 + max((name.count(",") for name in with_commas), default=0)
    for text in texts:
        parts, start = text.split(","), 0
        while start < len(parts):
            joined = (",".join(parts[start : start + size]) for size in range(longest, 1, -1))
            known = (name for name in joined if folded(name).replace(", ", ",") in with_commas)
            pick = next(known, parts[start])
            if pick.strip():
                yield pick
            start += pick.count(",") + 1


def pick_text(chosen: Iterable[Column], columns: Sequence[Column]) -> str:
    """Return the text that picks just the `chosen` among the columns."""
    times = Counter(column.name for column in columns)
    return ",".join(c.name if times[c.name] == 1 else str(c.number) for c in chosen)


def find_criteria(profile: Profile, text: str, keyword: str) -> list[Name]:
    """Return the criteria that the text picks, by their names or their columns in the file."""
    names = {
        Column(str(one.name), one.stated.column, (), str, one.stated.heading): one.name
        for one in describe_criteria(profile)
    }
    return [names[column] for column in Picker(list(names)).several([text], keyword)]
