"""Adds the current data format's files to this folder. Run it once, when that format is released.

python -m tests.released.make

It writes a filled data file, a packed backup of it, and what must come out of both. It prints what the file lacks.
"""

import gzip
import json
import shutil
import tempfile
from pathlib import Path

from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.office import open_office
from fjvdesk.office.session import backups
from fjvdesk.store.migrations import current_version
from tests.released.filling import fill
from tests.released.stored import lacking, row_counts
from tests.support.town import pdf_text

FOLDER = Path(__file__).parent


def contents(office):
    """What must come out of the file in every later version."""

    def read(books):
        return {
            "documents": [
                {"number": each.number, "kind": each.kind, "amount": str(each.amount), "text": pdf_text(render(each))}
                for each in documents.load_all(books)
            ],
            "balances": {str(key): str(balance) for key, balance in accounts.balances(books).items()},
        }

    return office.read(read)


def make(scratch):
    name = f"version{current_version()}"
    path = scratch / "released.fjv"
    fill(path)
    with open_office(path) as office:
        expected = contents(office) | {"rows": row_counts(path)}
        backup = office.read(backups.back_up, "manuel")
    shutil.copyfile(backup.path, FOLDER / f"{name}.zip")
    (FOLDER / f"{name}.fjv.gz").write_bytes(gzip.compress(path.read_bytes(), mtime=0))
    text = json.dumps(expected, ensure_ascii=False, indent=1)
    (FOLDER / f"{name}.json").write_text(f"{text}\n", encoding="utf-8")
    for what, names in lacking(path).items():
        print(f"{what}: {', '.join(names) or 'none'}")


if __name__ == "__main__":
    target = FOLDER / f"version{current_version()}.fjv.gz"
    if target.exists():
        raise SystemExit(f"{target} is released and stays as it is.")
    with tempfile.TemporaryDirectory() as folder:
        make(Path(folder))
