"""Reading and changing the remarks on an installation."""

from collections.abc import Mapping
from dataclasses import dataclass

from sqlmodel import col, select

from fjvdesk.office.register.heading import heading
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.register import Customer
from fjvdesk.store.tables.remarks import Remark


@dataclass(frozen=True)
class ShownRemark:
    customer_id: int | None
    text: str
    from_time_of: str = ""  # the name of an earlier or a coming payer


def remarks_on(books: Books, installation_id: int, payer_id: int | None) -> list[ShownRemark]:
    """The installation's remarks. The present payer's comes first, even if empty, and the others say whose they are."""
    query = select(Remark).where(Remark.installation_id == installation_id).order_by(col(Remark.id))
    present = ShownRemark(payer_id, "")
    others = []
    for remark in books.session.exec(query).all():
        if remark.customer_id == payer_id:
            present = ShownRemark(payer_id, remark.text)
        else:
            name = books.get(Customer, remark.customer_id).name if remark.customer_id else "ingen beboer"
            others.append(ShownRemark(remark.customer_id, remark.text, name))
    return [present, *others]


def editable_remarks(books: Books, installation_id: int) -> list[ShownRemark]:
    payer = heading(books, installation_id).payer
    return remarks_on(books, installation_id, payer.id if payer and not payer.anonymised else None)


def write_remarks(books: Books, installation_id: int, texts: Mapping[int | None, str]) -> None:
    """Stores the remarks, given by customer. An empty one is deleted.

    The history says that it happened, but not what was written.
    """
    stored = books.session.exec(select(Remark).where(Remark.installation_id == installation_id)).all()
    by_customer = {remark.customer_id: remark for remark in stored}
    for customer_id, text in texts.items():
        remark = by_customer.get(customer_id)
        if text == (remark.text if remark else ""):
            continue
        if remark is None:
            books.add(Remark(installation_id=installation_id, customer_id=customer_id, text=text))
        elif text:
            remark.text = text
        else:
            books.session.delete(remark)
        books.log("Bemærkning rettet" if text else "Bemærkning slettet", installation_id=installation_id)
