"""Adds the requests, and rebuilds them once from what release 1 issued, delivered and was answered.

Release 1 did not record which bills a collection held. Each collection's text names them, with their amounts and what
had met them, so that is where they are read from.
"""

import json
import re
import sqlite3
import sys
import zlib
from dataclasses import dataclass, field, replace

_TABLE = """
CREATE TABLE request (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    customer_id INTEGER NOT NULL REFERENCES customer (id),
    way VARCHAR NOT NULL,
    state VARCHAR NOT NULL,
    amount BIGINT NOT NULL,
    due DATE,
    day DATE NOT NULL,
    after_entry INTEGER NOT NULL,
    claim INTEGER REFERENCES entry (id),
    document INTEGER REFERENCES document (number),
    installation_id INTEGER REFERENCES installation (id),
    collection_id INTEGER REFERENCES collection (id),
    payment INTEGER REFERENCES entry (id),
    collectable BOOLEAN NOT NULL,
    replaced DATE
)
"""
_COLUMNS = (
    "customer_id, way, state, amount, due, day, after_entry, claim, document, installation_id, collection_id, "
    "payment, collectable"
)
_BILL_IN_TEXT = re.compile(r", nr\. ([0-9]+) +[0-9.]+,[0-9]{2}$", re.MULTILINE)
_AMOUNT = re.compile(r"([0-9.]+),([0-9]{2}) kr\.")
_PAID = ("0236", "0297")


@dataclass
class _Request:
    customer_id: int
    way: str
    state: str
    amount: int  # øre
    due: str | None
    day: str
    after_entry: int
    claim: int | None = None
    document: int | None = None
    installation_id: int | None = None
    collection_id: int | None = None
    payment: int | None = None
    collectable: bool = False


@dataclass
class _Rebuilt:
    by_bill: dict[int, _Request] = field(default_factory=dict)  # by the document's number
    others: list[_Request] = field(default_factory=list)


def migrate(connection: sqlite3.Connection) -> None:
    connection.execute(_TABLE)
    for column in ("customer_id", "state", "collection_id"):
        connection.execute(f"CREATE INDEX ix_request_{column} ON request ({column})")
    rebuilt = _Rebuilt()
    _read_bills(connection, rebuilt)
    _read_collections(connection, rebuilt)
    _read_kept_credits(connection, rebuilt)
    requests = sorted([*rebuilt.by_bill.values(), *rebuilt.others], key=lambda request: request.after_entry)
    rows = [tuple(vars(request).values()) for request in requests if request.amount > 0]
    connection.executemany(f"INSERT INTO request ({_COLUMNS}) VALUES ({', '.join('?' * 13)})", rows)


def _read_bills(connection: sqlite3.Connection, rebuilt: _Rebuilt) -> None:
    """Each bill asked for the figure at its top: by its slip, or else by mandate."""
    bills = connection.execute(
        """SELECT entry.id, entry.customer_id, entry.amount, entry.day, entry.due, number, document.kind, slip, wording,
               json_extract(content, '$.figures.final') IS 'false' OR EXISTS
                   (SELECT 1 FROM instalment WHERE instalment.document = number AND instalment.due = entry.due)
           FROM entry JOIN document ON document.number = entry.document JOIN document_content USING (number)
           WHERE entry.amount > 0 AND document.credits IS NULL ORDER BY entry.id"""
    )
    for entry_id, customer_id, amount, day, due, number, kind, has_slip, wording, goes_with_a_rate in bills:
        by_mandate = kind in ("instalment", "statement") and not has_slip
        if kind in ("instalment", "statement", "invoice"):
            amount = min(amount, _figure_to_pay(wording))
        rebuilt.by_bill[number] = _Request(
            customer_id=customer_id,
            way="mandate" if by_mandate else "slip",
            state="promised" if by_mandate else "sent",
            amount=amount,
            due=due or day,
            day=day,
            after_entry=entry_id,
            claim=entry_id,
            document=number,
            collectable=bool(has_slip and goes_with_a_rate),
        )


def _figure_to_pay(wording: bytes) -> int:
    """In øre: the amount in a bill's highlight, which is what the account's credit had left of it."""
    for block in json.loads(zlib.decompress(wording)):
        if block["type"] == "highlight" and (figure := _AMOUNT.search(block["figure"])):
            return int(figure[1].replace(".", "") + figure[2])
    return sys.maxsize


def _read_collections(connection: sqlite3.Connection, rebuilt: _Rebuilt) -> None:
    collections = connection.execute(
        """SELECT collection.id, customer_id, collection.amount, automatic, text, delivery.due, delivery.day,
               (SELECT coalesce(max(id), 0) FROM entry WHERE document =
                   (SELECT max(document) FROM entry WHERE document <= delivery.last_document))
           FROM collection JOIN delivery ON delivery.id = delivery_id
           WHERE withdrawn IS NULL ORDER BY collection.id"""
    ).fetchall()
    answers = _answers(connection)
    for collection_id, customer_id, amount, automatic, text, due, day, last_entry in collections:
        state, payment = answers.get(collection_id, ("ordered" if automatic else "sent", None))
        way = "mandate" if automatic else "betalingsservice_slip"
        order = _Request(customer_id, way, state, amount, due, day, last_entry)
        order.collection_id = collection_id
        order.payment = payment
        if amount < 0:
            rebuilt.others.append(replace(order, way="payout_by_mandate", amount=-amount))
        else:
            numbers = map(int, _BILL_IN_TEXT.findall(text))
            bills = [rebuilt.by_bill[number] for number in numbers if number in rebuilt.by_bill]
            rebuilt.others += _share_out(connection, order, bills)


def _share_out(connection: sqlite3.Connection, order: _Request, bills: list[_Request]) -> list[_Request]:
    """Lets a collection take over its bills' requests. Credits had met the first of them, so the last fill first."""
    left = order.amount
    shares = []
    for bill in reversed(bills):
        (whole,) = connection.execute("SELECT amount FROM entry WHERE id = ?", (bill.claim,)).fetchone()
        share = min(left, whole)
        left -= share
        shares.append(replace(order, amount=share, day=bill.day, claim=bill.claim))
        bill.state = "taken_over"
        bill.collection_id = order.collection_id
    return shares


def _answers(connection: sqlite3.Connection) -> dict[int, tuple[str, int | None]]:
    """By collection: its state, and the entry of its payment."""
    answers: dict[int, tuple[str, int | None]] = {}
    query = "SELECT collection_id, code, entry_id FROM answer WHERE collection_id IS NOT NULL ORDER BY entry_id, id"
    for collection_id, code, entry_id in connection.execute(query):
        if code in _PAID and entry_id:
            answers[collection_id] = ("paid", entry_id)
        else:
            _, earlier_payment = answers.get(collection_id, ("", None))
            answers[collection_id] = ("rejected", earlier_payment)
    return answers


def _read_kept_credits(connection: sqlite3.Connection, rebuilt: _Rebuilt) -> None:
    """Release 1 kept a statement's credit on the account until the rate that it fell due with was billed."""
    credits = connection.execute(
        """SELECT entry.customer_id, -entry.amount, entry.due, entry.day, entry.id, number, installation_id
           FROM entry JOIN document ON document.number = entry.document JOIN document_content USING (number)
           WHERE document.kind = 'statement' AND entry.amount < 0 AND entry.due IS NOT NULL
               AND json_extract(content, '$.figures.final') = 'false'
               AND NOT EXISTS (SELECT 1 FROM document note WHERE note.credits = document.number)
               AND NOT EXISTS (SELECT 1 FROM instalment WHERE instalment.installation_id = document.installation_id
                   AND instalment.customer_id = entry.customer_id AND instalment.due >= entry.due)"""
    ).fetchall()
    for customer_id, amount, due, day, entry_id, number, installation_id in credits:
        (wording,) = connection.execute("SELECT wording FROM document_content WHERE number = ?", (number,)).fetchone()
        kept = amount - _promised_payout(wording, amount)
        rebuilt.others.append(
            _Request(
                customer_id=customer_id,
                way="kept",
                state="promised",
                amount=kept,
                due=due,
                day=day,
                after_entry=entry_id,
                document=number,
                installation_id=installation_id,
            )
        )


def _promised_payout(wording: bytes, credit: int) -> int:
    """In øre: what a statement's highlight said would be paid out."""
    notes = [block["note"] for block in json.loads(zlib.decompress(wording)) if block["type"] == "highlight"]
    if notes and notes[0].startswith("Beløbet udbetales"):
        return credit
    promise = re.search(f"{_AMOUNT.pattern} udbetales", notes[0]) if notes else None
    return int(promise[1].replace(".", "") + promise[2]) if promise else 0
