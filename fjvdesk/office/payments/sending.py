"""Writing the collections for a due date as a 0601, once."""

from collections import Counter
from collections.abc import Collection as Several
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from sqlalchemy import select as select_columns
from sqlmodel import col, func, select

from fjvdesk.core import danish
from fjvdesk.core.files import write_bytes
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.exchange.betalingsservice.write import ADDRESS_LINES, Creditor, Debit, collections_file, customer_key
from fjvdesk.office.ledger import lost
from fjvdesk.office.ledger.bookkeeping import Bookkeeping
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.payments.collecting import HOLDS_SLIP, CollectionDraft, DeliveryDraft, plan
from fjvdesk.office.payments.orders import Order, record_orders, withdraw_orders
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import insert_many
from fjvdesk.store.tables.documents import Entry
from fjvdesk.store.tables.payments import Answer, Collection, Delivery, DeliveryKind
from fjvdesk.store.tables.register import Mandate


class _Asked(NamedTuple):
    id: int
    customer_id: int
    key: str
    amount: Decimal
    automatic: bool
    text: str


def write_delivery(books: Books, due: date, path: Path, *, everyone: bool = False, test: bool = False) -> DeliveryDraft:
    """Writes the 0601 for a due date, and records what it orders. A test delivery is not recorded.

    No customer is asked twice for one date: a second file holds only those whom the first did not.
    """
    creditor = _creditor(books)
    planned = plan(books, due, everyone=everyone)
    if not planned.collected:
        raise Refused(_why_nothing(books, planned), *planned.warnings)
    number = lost.next_delivery_number(books)
    first_id = (books.session.exec(select(func.max(Collection.id))).one() or 0) + 1
    keys = _keys(books, planned.collected)
    asked = [
        _Asked(reference, draft.customer_id, keys[draft.customer_id], draft.amount, draft.automatic, draft.text)
        for reference, draft in enumerate(planned.collected, first_id)
    ]
    content = collections_file(creditor, number, books.today, due, _debits(books, asked), test=test)
    if not test:
        delivery = Delivery(
            kind=DeliveryKind.COLLECTIONS,
            number=number,
            day=books.today,
            due=due,
            count=len(asked),
            amount=planned.amount,
        )
        delivery.last_document = last_number(books)
        delivery_id = books.add(delivery).id
        insert_many(
            books.session, Collection, [{**collection._asdict(), "delivery_id": delivery_id} for collection in asked]
        )
        orders = [
            Order(collection.id, collection.customer_id, collection.automatic, part.fates)
            for collection, part in zip(asked, planned.collected, strict=True)
        ]
        record_orders(books, due, orders)
        books.log(f"Leverance {number} til Betalingsservice: {planned}")
        books.session.flush()
    _write(books, path, content)
    return planned


def write_copy(books: Books, delivery_id: int, path: Path) -> Delivery:
    """The same collections under the same number, for a file that was lost before it was sent."""
    delivery = books.get(Delivery, delivery_id)
    if delivery.due is None or delivery.withdrawn:
        raise Refused("Kun en leverance med opkrævninger, som ikke er annulleret, kan gemmes igen.")
    query = select_columns(
        col(Collection.id),
        col(Collection.customer_id),
        col(Collection.key),
        col(Collection.amount),
        col(Collection.automatic),
        col(Collection.text),
    )
    query = query.where(col(Collection.delivery_id) == delivery_id)
    debits = _debits(books, [_Asked._make(row) for row in books.session.execute(query.order_by(col(Collection.id)))])
    _write(books, path, collections_file(_creditor(books), delivery.number, delivery.day, delivery.due, debits))
    return delivery


def withdraw(books: Books, delivery_id: int) -> None:
    """For a file that was never sent, or that Betalingsservice refused. Its customers can then be asked again."""
    delivery = books.get(Delivery, delivery_id)
    if delivery.due is None or delivery.withdrawn:
        raise Refused("Kun en leverance med opkrævninger kan annulleres, og kun én gang.")
    if books.session.exec(select(Answer.id).join(Collection).where(Collection.delivery_id == delivery_id)).first():
        raise Refused(f"Betalingsservice har svaret på leverance {delivery.number}, så den kan ikke annulleres.")
    delivery.withdrawn = books.today
    withdraw_orders(books, books.session.exec(select(Collection.id).where(Collection.delivery_id == delivery_id)).all())
    books.log(f"Leverance {delivery.number} til Betalingsservice annulleret")


def _why_nothing(books: Books, planned: DeliveryDraft) -> Problem:
    day = danish.day(planned.due)
    if planned.earlier:
        files = [f"leverance {delivery.number} af {danish.day(delivery.day)}" for delivery in planned.earlier]
        return Problem(
            f"Opkrævningerne til {day} er allerede skrevet i {danish.listing(files)} og bliver ikke skrevet igen. "
            "Er filen blevet væk, så gem den igen under Betalinger › Betalingsservice › Leverancer.",
            field="again",
        )
    if planned.left_out and books.settings(Bookkeeping).only_mandates:
        return Problem(
            f"Ingen af regningerne til {day} kan trækkes, og med aftalen Basis sender Betalingsservice ingen "
            "indbetalingskort. Er der kunder, som er tilmeldt, så indlæs deres aftaler (0603) først."
        )
    if any(draft.left_out == HOLDS_SLIP for draft in planned.left_out):
        return Problem(
            f"Alle med en regning til {day} har fået værkets eget indbetalingskort. Skal Betalingsservice opkræve "
            "raterne alligevel, så vælg det under Indstillinger › Bogføring.",
            field="everyone",
        )
    ahead = select(col(Entry.due)).where(col(Entry.due) >= books.today, Entry.amount > 0, Entry.due != planned.due)
    days = [danish.day(due) for due in books.session.exec(ahead.distinct().order_by(col(Entry.due)).limit(6)) if due]
    others = f" Der er regninger med forfald {danish.listing(days)}." if days else ""
    return Problem(f"Ingen ubetalte regninger forfalder {day}. Udsted raten først, eller vælg en anden dag.{others}")


def _creditor(books: Books) -> Creditor:
    utility = books.settings(Utility)
    needed = {"CVR-nummer": utility.cvr, "PBS-nummer": utility.bs_creditor, "debitorgruppe": utility.bs_debtor_group}
    if missing := [name for name, value in needed.items() if not value]:
        raise Refused(f"Værkets {danish.listing(missing)} mangler. Udfyld det under Indstillinger › Værket.")
    return Creditor(utility.cvr, utility.bs_creditor, utility.bs_debtor_group, utility.name)


def _keys(books: Books, planned: Several[CollectionDraft]) -> dict[int, str]:
    """By customer: their number at Betalingsservice. One who has had a mandate keeps that mandate's number."""
    mandate_keys = dict(
        books.session.exec(select(Mandate.customer_id, Mandate.key).order_by(col(Mandate.first_day))).all()
    )
    keys = {
        draft.customer_id: mandate_keys.get(draft.customer_id) or customer_key(draft.number) or "" for draft in planned
    }
    times = Counter((mandate_keys | keys).values())
    unfit = "Betalingsservice har kun plads til kundenumre på 15 almindelige tegn. Ret nummeret."
    shared = (
        "En anden kunde har samme nummer hos Betalingsservice, hvor foranstillede nuller ikke tæller. Ret nummeret."
    )
    refuse_any(
        Problem(shared if keys[draft.customer_id] else unfit, f"Kunde {draft.number}")
        for draft in planned
        if not keys[draft.customer_id] or times[keys[draft.customer_id]] > 1
    )
    return keys


def _debits(books: Books, asked: Sequence[_Asked]) -> list[Debit]:
    """The collections with the names and addresses that the file gives them."""
    customers = parties.customers_to_read(books, [collection.customer_id for collection in asked])
    postals = {customer_id: parties.postal(customer, books.today) for customer_id, customer in customers.items()}
    sites = parties.home_sites(books, [customer_id for customer_id, postal in postals.items() if not postal["address"]])
    debits = []
    for collection in asked:
        postal = postals[collection.customer_id]
        site = sites.get(collection.customer_id)
        receiver = parties.receiver(customers[collection.customer_id], site, day=books.today)
        postcode = site.postcode if site else postal["postcode"]
        in_denmark = bool(site) or postal["country"].casefold() in parties.DENMARK
        if in_denmark and len(postcode) == 4 and postcode.isascii() and postcode.isdecimal():
            # The postcode has a record of its own, which also stands for the town and the country.
            has_country_line = postal["country"] and not site
            lines = receiver.address[:-2] if has_country_line else receiver.address[:-1]
        else:
            lines = receiver.address
            postcode = ""
        lines = _within_five_lines(lines, len(parties.lines_under_name(customers[collection.customer_id])))
        reference = f"{collection.id:09}"
        text = collection.text.split("\n")
        debits.append(Debit(collection.key, (receiver.name, *lines), postcode, collection.amount, reference, text))
    return debits


def _within_five_lines(lines: tuple[str, ...], optional: int) -> tuple[str, ...]:
    """The lines under the name. Of the first `optional` ones, those give way that would push the address out."""
    postal = lines[optional:]
    room = max(0, ADDRESS_LINES - 1 - len(postal))
    return (*lines[: min(optional, room)], *postal)


def _write(books: Books, path: Path, content: bytes) -> None:
    if path.suffix.lower() == ".fjv" or path.resolve() == books.path.resolve():
        raise Refused(Problem("Det er navnet på en datafil. Vælg et andet, fx 0601.txt.", str(path)))
    write_bytes(path, content)
