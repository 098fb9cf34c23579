"""Adds the current schema version's data file to this folder. Run it once, when that version is released.

python -m tests.released.make
"""

import gzip
import json
import tempfile
from datetime import date
from decimal import Decimal
from pathlib import Path

from fjvdesk.cli import main
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.connections import cases, invoicing
from fjvdesk.office.ledger import accounts, documents
from fjvdesk.office.office import open_office
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.store.migrations import current_version
from tests.support.arrears import remind
from tests.support.books import sql
from tests.support.payments import automatic, debits, delivery
from tests.support.town import pdf_text

FOLDER = Path(__file__).parent
DUE = date(2027, 2, 5)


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


def row_counts(path):
    tables = [name for (name,) in sql(path, "SELECT name FROM sqlite_master WHERE type = 'table'")]
    return {name: sql(path, f'SELECT count(*) FROM "{name}"')[0][0] for name in sorted(tables)}


def fill(path):
    def command(name, *words):
        assert main([name, str(path), *map(str, words)]) == 0

    command("demo", "--tariff", "hals", "--size", 4)
    (register := path.with_name("register.csv")).write_text(
        "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning\n"
        "2001;2001;Łucja Şahin & Søn <A/S>;Torvet 4, 1. th;9999;Prøvekøbing;58;0;07123455;GJ;01.01.2027\n",
        encoding="utf-8",
    )
    command("import", "register", register)
    command("settle", "--year", 2026, "--issue")
    command("bill", "--year", 2027, "--rate", 1, "--issue")
    command("export", "betalingsservice", sent := path.with_name("0601.txt"), "--due", DUE)
    answers = [automatic("0236" if n else "0237", *debit, due=DUE) for n, debit in enumerate(debits(sent))]
    (answer := path.with_name("0602.txt")).write_bytes(delivery(answers))
    command("import", "payments", answer, "--today", "2027-02-10")
    with open_office(path, date(2027, 3, 1)) as office:
        debtor = min(key for key, balance in office.read(accounts.balances).items() if balance > 0)
        office.run(remind, debtor)
        office.run(book_payment, debtor, Decimal(500))
        accepted = next(case for case in office.read(cases.load_cases) if case.step == "prepay")
        office.run(documents.credit, office.run(invoicing.invoice_prepayment, accepted.id).number, "Sendt for tidligt")
        return contents(office) | {"rows": row_counts(path)}


if __name__ == "__main__":
    target = FOLDER / f"version{current_version()}.fjv.gz"
    if target.exists():
        raise SystemExit(f"{target} is released and stays as it is.")
    with tempfile.TemporaryDirectory() as folder:
        expected = fill(made := Path(folder, "released.fjv"))
        target.write_bytes(gzip.compress(made.read_bytes(), mtime=0))
    text = json.dumps(expected, ensure_ascii=False, indent=1)
    (FOLDER / f"version{current_version()}.json").write_text(f"{text}\n", encoding="utf-8")
