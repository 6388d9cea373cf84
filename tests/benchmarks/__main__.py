"""python -m tests.benchmarks [SUITE ...] [--file FILE [reading options]]

Each suite prints a Markdown table. Run it on an idle machine.
"""

import argparse
import os
import platform

import numpy as np

from tests.benchmarks import (
    awkward,
    beside_cgal,
    commands,
    counting,
    many_criteria,
    optimal_orders,
    workloads,
)

SUITES = {
    "cgal": beside_cgal.compare,
    "scaling": beside_cgal.scaling,
    "research": workloads.research,
    "orders": optimal_orders.compare,
    "large": workloads.large,
    "units": many_criteria.in_units,
    "ppl": many_criteria.beside_peers,
    "wide": many_criteria.wide,
    "compiling": many_criteria.compiling,
    "awkward": awkward.compare,
    "files": workloads.files,
    "commands": commands.usual,
    "long": commands.long,
    "census": workloads.census,
    "counting": counting.in_units,
    "cluster": counting.cluster,
    "lines": counting.tie_lines,
}


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--file", nargs=argparse.REMAINDER, help="time this file of yours instead")
    args = parser.parse_args()
    if unknown := set(args.suites) - set(SUITES):
        parser.error(f"there is no suite {unknown.pop()!r}")
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, {os.cpu_count()} cores")
    tables = [SUITES[name]() for name in args.suites or SUITES]
    for rows in [workloads.own_file(args.file)] if args.file else tables:
        header = next(rows)
        print("\n|", " | ".join(header), "|\n" + "|---" * len(header) + "|")
        for row in rows:
            print("|", " | ".join(row), "|", flush=True)


if __name__ == "__main__":
    main()
