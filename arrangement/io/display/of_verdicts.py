"""The verdicts on the paper's claims, for one profile and for a census, described."""

from __future__ import annotations

from fractions import Fraction

from arrangement.analysis import Census, Verification
from arrangement.io.display.parts import Column, Display, Table, marked, terms_of
from arrangement.support.words import counted

VERDICTS = {True: "holds", False: "fails", None: "unchecked"}


def verification(found: Verification) -> Display:
    columns = [
        *(Column("claim"), Column("verdict"), Column("checked", "number")),
        *(Column("failures", "number"), Column("statement", "wide")),
    ]
    rows = [(c.name, VERDICTS[c.holds], c.checked, c.failures, c.statement) for c in found.values()]
    holding = sum(claim.holds is True for claim in found.values())
    failing = {"Refuted": found.refuted, "Broken": found.broken}
    return Display(
        "Verification",
        f"{holding} of {counted(len(found), 'claim')} found to hold",
        Table.of(columns, rows, "claim"),
        {label: ", ".join(names) for label, names in failing.items() if names},
        terms_of(found.profile),
        found.notes,
    )


def census(found: Census) -> Display:
    counts = sorted(found.region_counts.items())
    columns = [Column("regions", "number"), Column("profiles", "number")]
    columns.append(Column(marked("share", found.is_estimate), "share"))
    rows = [(regions, count, Fraction(count, found.profiles)) for regions, count in counts]
    profiles = counted(found.profiles, "random profile" if found.is_estimate else "profile")
    mean = found.total_regions / found.profiles
    failures = [f"{name} in {count:,}" for name, count in found.failures.items() if count]
    sampled = f"These are estimates from a sample (seed {found.seed}), which may miss the extremes."
    return Display(
        "Census",
        f"{profiles} of {counted(found.criteria, 'ranking')} of {counted(found.n, 'item')}",
        Table.of(columns, rows, "count"),
        {
            "Regions": f"{counts[0][0]:,} to {counts[-1][0]:,}, and {mean:,.2f} on average",
            "Claims that fail": ", ".join(failures) or "none",
        },
        {"Each criterion": "lower is better; ranks, unscaled"},
        [sampled] if found.is_estimate else [],
    )
