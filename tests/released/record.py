"""Record the public interface at a release: `python -m tests.released.record`.

Run it in a clean checkout of the release, and commit the file that it writes. The test then holds
every later commit to that file. A record is never edited.

The modules here use only the public interface, so that they outlast any change to the inside.
"""

import json
from pathlib import Path

import arrangement as ar
from tests.released.command_surface import command
from tests.released.file_surface import files
from tests.released.python_surface import figures, names, results

RECORDS = Path(__file__).parent / "records"
SECTIONS = {section.__name__: section for section in (names, results, figures, command, files)}


def record():
    path = RECORDS / f"{ar.__version__}.json"
    if path.exists():
        raise SystemExit(f"{path.name} exists already. Raise the package's version first.")
    surface = {name: observe() for name, observe in SECTIONS.items()}
    path.write_text(json.dumps(surface, indent=1) + "\n", encoding="utf-8")
    print(f"Wrote {path}")


if __name__ == "__main__":
    record()
