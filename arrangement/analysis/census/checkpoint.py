"""Save and load a census in progress, as a JSON file."""

from __future__ import annotations

import json
import warnings
from collections import Counter
from dataclasses import asdict

from arrangement.analysis.census.tasks import Counts, Example, Plan
from arrangement.errors import InputError
from arrangement.support.files import FilePath, replacing, writable_path

FORMAT = 2
KIND = "census checkpoint"


def save(path: FilePath, plan: Plan, done: set[int], counts: Counts) -> None:
    state = {
        "format": FORMAT,
        "kind": KIND,
        "plan": asdict(plan),
        "done": sorted(done),
        "region_counts": counts.region_counts,
        "swap_counts": counts.swap_counts,
        "failures": counts.failures,
        "examples": {name: asdict(example) for name, example in counts.examples.items()},
    }
    with replacing(path) as draft:
        draft.write_text(json.dumps(state), encoding="utf-8")


def load(path: FilePath, plan: Plan) -> tuple[set[int], Counts]:
    """Return the tasks done so far and their counts, which are empty if there is no file yet."""
    file = writable_path(path)
    if not file.exists():
        return set(), Counts()
    if not file.stat().st_size:  # not an error, because a new temporary file is empty too
        warnings.warn(
            f"The checkpoint {path} is empty, so the census starts from the beginning. "
            "If it held progress, stop and restore a copy.",
            stacklevel=3,
        )
        return set(), Counts()
    try:
        state = json.loads(file.read_bytes())
        if state["kind"] != KIND:
            raise ValueError(state["kind"])
        if (version := state["format"]) == 1:  # it had three criteria, and no count of swaps
            state["plan"] |= {"criteria": 3}
            state["swap_counts"] = None if state.get("done") else {}
        elif version != FORMAT:
            raise InputError(f"{path} has format {version}. Upgrade rank-arrangement to resume it.")
        if Plan(**state["plan"]) != plan:
            settings = ", ".join(f"{name} = {value}" for name, value in state["plan"].items())
            raise InputError(f"{path} belongs to another census ({settings}). Name another file.")
        examples = {
            name: Example(example["regions"], tuple(map(tuple, example["positions"])))
            for name, example in state["examples"].items()
        }
        regions = _counter(state["region_counts"])
        swaps = None if state["swap_counts"] is None else _counter(state["swap_counts"])
        done = set(map(int, state["done"]))
        if not all(0 <= task < plan.tasks for task in done) or (regions and not done):
            raise InputError(f"{path} is damaged. Restore a copy, or delete it to start again.")
        return done, Counts(regions, Counter(state["failures"]), examples, swaps)
    except InputError:
        raise
    except (OSError, ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise InputError(f"{path} is not a census checkpoint. Name another file.") from None


def _counter(stored: dict[str, int]) -> Counter[int]:
    return Counter({int(value): int(times) for value, times in stored.items()})
