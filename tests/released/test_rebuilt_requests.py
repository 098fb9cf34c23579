"""A file from release 1 gets its requests rebuilt. `make_accounts.py` tells what has happened to each customer."""

import gzip
from datetime import date
from decimal import Decimal

import pytest
from sqlmodel import select

from fjvdesk.billing.receivables.fates import FateKind
from fjvdesk.office.arrears import proposals
from fjvdesk.office.ledger import accounts, situations, told
from fjvdesk.office.office import open_office
from fjvdesk.office.payments import answers, collecting, notices, payouts, sending
from fjvdesk.office.safety.verify import verify
from fjvdesk.store.tables.documents import StoredDocument
from fjvdesk.store.tables.payments import Collection, Delivery
from fjvdesk.store.tables.register import Customer
from tests.released.make import FOLDER
from tests.support.payments import automatic, debits, delivery, on, saved

FEBRUARY = date(2027, 2, 5)
APRIL = date(2027, 4, 7)


@pytest.fixture
def updated(tmp_path):
    path = tmp_path / "accounts.fjv"
    path.write_bytes(gzip.decompress((FOLDER / "accounts1.fjv.gz").read_bytes()))
    with open_office(path, date(2027, 1, 21)) as office:
        yield office, office.read(lambda books: dict(books.session.exec(select(Customer.name, Customer.id)).all()))


def february_delivery(books):
    """Its id, and what it holds for each customer."""
    delivery_id = books.session.exec(select(Delivery.id).where(Delivery.due == FEBRUARY)).one()
    held = select(Collection.customer_id, Collection.amount).where(Collection.delivery_id == delivery_id)
    return delivery_id, dict(books.session.exec(held).all())


def test_every_open_krone_has_the_fate_that_release_1_had_given_it(updated):
    office, ids = updated
    fates = office.read(situations.fates, ids.values())
    _, sent = office.read(february_delivery)

    kinds = {name: {fate.kind for fate in (*fates[key].claims, *fates[key].credit)} for name, key in ids.items()}
    ordered = {key: sum(fate.amount for fate in own.ordered) for key, own in fates.items() if own.ordered}

    assert ordered == sent
    assert kinds == {
        "Trækkes": set(),
        "Rettet": {FateKind.PAYOUT},
        "Til gode": set(),
        "For sent": {FateKind.MISSED},
        "Afvist": {FateKind.BY_HAND},
        "Kort": {FateKind.BY_HAND},
        "Ordning": {FateKind.PLANNED, FateKind.BY_HAND},
        "Afskrevet": {FateKind.BY_HAND},
        "Depositum": {FateKind.BY_HAND},
        "Venter på rate": {FateKind.KEPT, FateKind.PAYOUT},
    }
    assert fates[ids["Rettet"]].payout.amount == Decimal("643.75")  # one MWh
    assert office.read(collecting.plan, FEBRUARY).collected == []
    assert office.read(accounts.balances, "deposit") == {ids["Depositum"]: -2000}
    assert [row.customer.name for row in office.read(proposals.propose).rows if row.is_due] == ["Afvist"]
    assert office.read(verify) == []


def test_the_collection_under_way_is_answered_and_the_late_statement_goes_with_the_next(updated, tmp_path):
    office, ids = updated
    office.read(sending.write_copy, office.read(february_delivery)[0], file := tmp_path / "0601.txt")
    february = on(office, date(2027, 2, 9))
    records = [automatic("0236", *debit, due=FEBRUARY) for debit in debits(file)]

    february.run(answers.read_delivery, saved(tmp_path, delivery(records, 9)))

    balances = february.read(accounts.balances)
    assert [balances[ids[name]] for name in ("Trækkes", "Til gode", "Rettet")] == [0, 0, Decimal("-643.75")]
    assert "Rettet" in [credit.name for credit in february.read(payouts.credits) if not credit.kept]
    assert [row.customer.name for row in february.read(notices.pending)] == ["For sent"]
    assert february.read(collecting.plan, APRIL).collected == []

    february.run(notices.send, [ids["For sent"]])

    collected = february.read(collecting.plan, APRIL).collected
    assert [(part.name, part.amount) for part in collected] == [("For sent", Decimal("4377.50"))]


def test_an_old_statement_has_its_payments(updated):
    office, ids = updated
    statement = select(StoredDocument.number).where(
        StoredDocument.customer_id == ids["Trækkes"], StoredDocument.kind == "statement"
    )
    number = office.read(lambda books: books.session.exec(statement).one())

    payments = office.read(told.payments_on, [number])[number]

    assert [payment.as_json() for payment in payments] == [
        {"way": "mandate", "amount": "4377.50", "date": "2027-02-05"}
    ]
