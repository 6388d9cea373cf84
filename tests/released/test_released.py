"""Nothing that a release made public goes away. `record.py` says how to add a release."""

import json

import pytest

from tests.released.promises import broken_promises
from tests.released.record import RECORDS, SECTIONS

SLOW = dict.fromkeys(["figures", "results", "command"], pytest.mark.slow)


@pytest.mark.parametrize("section", [pytest.param(s, marks=SLOW.get(s, ())) for s in SECTIONS])
def test_every_release_is_still_served(section):
    records, current = sorted(RECORDS.glob("*.json")), SECTIONS[section]()
    assert RECORDS / "1.0.0.json" in records
    broken = [
        f"{path.stem}, {line}"
        for path in records
        for line in broken_promises(json.loads(path.read_bytes()).get(section, {}), current)
    ]
    assert not broken, "\n".join(broken)


@pytest.mark.parametrize(
    ("was", "now", "is_kept"),
    [
        ("(a, b=1, *, c=2)", "(a, b=1, d=0, *, e=0, c=2, **more)", True),
        ("(a, *, c=2)", "(a=0, c=2)", True),
        ("(a, b)", "(a)", False),
        ("(a, b)", "(b, a)", False),
        ("(a, b)", "(a, *, b)", False),
        ("(a, b)", "(a, b, /)", False),
        ("(a, b=1)", "(a, b)", False),
        ("(a, b=1)", "(a, b=True)", False),
        ("(a)", "(a, *, b)", False),
        ("()", "tuple", False),
        ("unsupported", "unsupported", True),
        ("unsupported", "DCEL", True),
        ("unsupported", None, False),
        ("", "unsupported", False),
        ("value low high", "value low middle high", True),
        ("value low high", "value low", False),
        ("Fraction", "float", False),
    ],
)
def test_only_additions_pass(was, now, is_kept):
    current = {"added": "int"} if now is None else {"added": "int", "member": now}
    broken = broken_promises({"subject": {"member": was}}, {"subject": current})
    assert (broken == []) == is_kept
