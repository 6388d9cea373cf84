"""Tables that go with a profile: joint draws of its values, and weight vectors."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Sequence

import numpy as np

from arrangement.errors import InputError
from arrangement.io.read.ceilings import MAX_CELLS, require_at_most
from arrangement.io.read.formats.delimited import delimited_grid
from arrangement.io.read.formats.detection import opened
from arrangement.io.read.formats.loading import InputFile
from arrangement.io.read.keywords import Options
from arrangement.io.read.layout.body import cut_table
from arrangement.io.read.layout.header import first_full_row
from arrangement.io.read.naming import folded, named
from arrangement.io.read.reader import read
from arrangement.io.read.stages import Column, Table
from arrangement.io.read.values.numerals import Numerals
from arrangement.io.read.vocabulary import VALUE_HEADING
from arrangement.profile import Name, Profile
from arrangement.support.exact import Array
from arrangement.support.facade import internal_of

_DRAW_HEADING = re.compile(r"\.?(draw|sample|iter(ation)?|sim(ulation)?|replicate|run)( id)?")
_CHAIN_HEADING = re.compile(r"\.?chain")
_SHAPES = (
    "A table of draws has a header, a column 'draw' and a column of items. Then it has either a "
    "column for each criterion, or a column of criteria and a column 'value'."
)


class _Columns:
    """The columns under a file's first full row."""

    def __init__(self, source: InputFile):
        options = Options.of(read.__kwdefaults__ or {})
        data, delimiter = opened(source, options).data, None
        if not isinstance(data, Table):
            grid = delimited_grid(data, None) if isinstance(data, str) else data
            if not grid.rows:
                raise InputError("Every cell is empty. Give a header, and rows under it.")
            delimiter = grid.delimiter
            data = cut_table(grid, first_full_row(grid), [], lambda _: False, options, [])
        self.all = [column for column in data.columns if any(column.cells)]
        self._numerals = Numerals(self.all, options, delimiter, [])

    def headed(self, heading: re.Pattern[str]) -> list[Column]:
        return [column for column in self.all if heading.fullmatch(folded(column.name))]

    def of_criteria(self, criteria: Sequence[Name]) -> dict[Name, Column]:
        found = {}
        for criterion in criteria:
            own = [c for c in self.all if folded(c.name) == folded(str(criterion))]
            if len(own) > 1:
                raise InputError(f"Two columns are named {criterion!r}. Remove one.")
            if own:
                found[criterion] = own[0]
        return found

    def numbers(self, column: Column) -> Array:
        values = np.array(self._numerals.read(column).values, float)
        if not np.isfinite(values).all():
            raise InputError(f"{column.cell(int(np.isfinite(values).argmin()))}. Give a number.")
        return values


def read_weights(source: InputFile, criteria: Sequence[Name]) -> dict[Name, Array]:
    """The columns that bear a criterion's name. Others, such as the respondent's, are skipped."""
    columns = _Columns(source)
    found = columns.of_criteria(criteria)
    if not found:
        raise InputError(
            f"A table of weights needs a column for each of: {named(map(str, criteria), 24)}."
        )
    return {criterion: columns.numbers(column) for criterion, column in found.items()}


def draw_means(source: InputFile) -> io.StringIO:
    """The table of a file's mean draws, as CSV text that `read` takes."""
    columns = _Columns(source)
    labels = columns.headed(_DRAW_HEADING) + columns.headed(_CHAIN_HEADING)
    rest = [column for column in columns.all if column not in labels]
    values = columns.headed(VALUE_HEADING)[:1] or rest[1:]
    keys = [column for column in rest if column not in values]
    if not labels or not values or not keys:
        raise InputError(_SHAPES)
    rows = list(zip(*(column.cells for column in keys)))
    places = {key: place for place, key in enumerate(dict.fromkeys(rows))}
    group = np.array([places[key] for key in rows])
    means = [np.bincount(group, columns.numbers(column)) / np.bincount(group) for column in values]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.name for column in (*keys, *values))
    # Twelve digits leave out the float noise of the sums.
    writer.writerows([*key, *(f"{x:.12g}" for x in own)] for key, *own in zip(places, *means))
    text.seek(0)
    return text


def read_draws(source: InputFile, profile: Profile, notes: list[str]) -> Array:
    """Draws by items by criteria. A value that has no draws keeps the profile's own in each."""
    columns = _Columns(source)
    labels = columns.headed(_DRAW_HEADING) + columns.headed(_CHAIN_HEADING)
    wide = columns.of_criteria(profile.criteria)
    values = list(wide.values()) or columns.headed(VALUE_HEADING)[:1]
    if not labels or not values:
        raise InputError(_SHAPES)
    keys = list(zip(*(column.cells for column in labels)))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    require_at_most(MAX_CELLS, len(numbers) * len(profile.items) * len(profile.criteria), "values")
    draw = np.array([numbers[key] for key in keys])
    rest = [column for column in columns.all if column not in (*labels, *values)]
    item = _places(rest, profile.items, "items", notes)
    if wide:
        criterion = np.array([[profile.criteria.index(name)] for name in wide])
    else:
        criterion = _places(rest, profile.criteria, "criteria", notes)
    *cells, drawn = np.broadcast_arrays(draw, item, criterion, list(map(columns.numbers, values)))
    is_known = (cells[1] >= 0) & (cells[2] >= 0)
    index = tuple(part[is_known] for part in cells)

    raw = [internal_of(profile).raw_values(j) for j in range(len(profile.criteria))]
    draws = np.tile(np.array(raw, float).T, (len(numbers), 1, 1))
    draws[index] = drawn[is_known]
    times = np.zeros(draws.shape, np.int32)
    np.add.at(times, index, 1)
    if (is_wrong := times != times.any(axis=0)).any():
        number, row, column = np.unravel_index(is_wrong.argmax(), draws.shape)
        raise InputError(
            f"Draw {', '.join(list(numbers)[number])} has {times[number, row, column]} values of "
            f"{profile.criteria[column]!r} for {profile.items[row]!r}. Give each draw one."
        )
    return draws


def _places(columns: list[Column], known: Sequence[Name], what: str, notes: list[str]) -> Array:
    """Each row's place among the known names, or -1, by the column that holds most of them."""
    places = {folded(str(name)): place for place, name in enumerate(known)}
    places |= {str(name): place for place, name in enumerate(known)}

    def look_up(column: Column) -> dict[str, int]:
        distinct = dict.fromkeys(column.cells)
        return {cell: places.get(cell, places.get(folded(cell), -1)) for cell in distinct}

    def merit(column: Column) -> tuple[int, int]:
        found = look_up(column)
        return len(set(found.values()) - {-1}), -len(found)

    best = max(columns, key=merit, default=None)
    if best is None or not merit(best)[0]:
        raise InputError(
            f"No column of the draws names the {what} {named(map(str, known))}. {_SHAPES}"
        )
    found = look_up(best)
    if others := [cell for cell, place in found.items() if place < 0]:
        notes.append(f"Skipped the draws of {named(others)}: not among the {what} that were read.")
    return np.array([found[cell] for cell in best.cells])
