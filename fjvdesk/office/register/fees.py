"""The sheet's fees for moves and for work on meters, put on the payer's next statement."""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from sqlmodel import select

from fjvdesk.billing.lines import Line, fee_line
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.letters.document import thawed
from fjvdesk.office.books import Books
from fjvdesk.office.invoices import charge_later
from fjvdesk.office.supplies import load_payers
from fjvdesk.store.tables.register import Installation
from fjvdesk.store.tables.settlement import Settled, WaitingCharge

MOVE_FEES = ("move", "move_visit")
REMOVAL_FEES = ("meter_removal",)
MOUNTING_FEES = ("meter_remount", "meter_mounting")


def payer_on(books: Books, installation_id: int, day: date) -> int | None:
    payers = load_payers(books, [books.get(Installation, installation_id)])[installation_id]
    return next((each.customer_id for each in payers.during(Period(day, day))), None)


def fee_choices(books: Books, fee_ids: Collection[str], day: date) -> dict[str, str]:
    """Those of them that the sheet has a price for, each with its text and price."""
    sheet = books.tariff.nearest(day)
    lines = [fee_line(sheet, fee.id) for fee in sheet.fees if fee.id in fee_ids and not fee.at_cost]
    return {line.charge: f"{line.text}, {danish.kroner(line.amount)}{' + moms' * line.vat}" for line in lines}


def charge_fee(books: Books, installation_id: int, fee_id: str, day: date) -> None:
    """To whoever pays for `day`."""
    if (customer_id := payer_on(books, installation_id, day)) is None:
        raise Refused(f"Ingen hæfter for installationen {danish.day(day)}. Vælg »Intet gebyr«.", field="fee")
    if not books.tariff.covers(Period(day, day)):
        raise Refused(f"Intet takstblad gælder {danish.day(day)}. Opret det, eller vælg »Intet gebyr«.", field="fee")
    charge_later(books, customer_id, installation_id, fee_line(books.tariff.on(day), fee_id), day)


def fees_on(books: Books, installation_id: int, fee_ids: Collection[str], day: date) -> list[WaitingCharge]:
    query = select(WaitingCharge).where(WaitingCharge.installation_id == installation_id, WaitingCharge.day == day)
    return [row for row in books.session.exec(query) if thawed(Line, row.line).charge in fee_ids]


def is_charged(books: Books, installation_id: int, fee_ids: Collection[str], day: date) -> bool:
    return bool(total(thawed(Line, row.line).amount for row in fees_on(books, installation_id, fee_ids, day)))


def cancel_fees(books: Books, installation_id: int, fee_ids: Collection[str], day: date) -> None:
    """One that a statement has held cannot be deleted, so it is met by its opposite."""
    if not is_charged(books, installation_id, fee_ids, day):
        return
    row = max(fees_on(books, installation_id, fee_ids, day), key=lambda each: each.id)
    line = thawed(Line, row.line)
    if books.session.exec(select(Settled).where(Settled.charge_id == row.id)).first():
        text, working = f"{line.text}, tilbageført", f"−{line.working}"
        opposite = replace(line, text=text, working=working, quantity=-line.quantity, amount=-line.amount)
        charge_later(books, row.customer_id, installation_id, opposite, day)
    else:
        books.session.delete(row)
        books.log(f"{line.text} fra {danish.day(day)} slettet", installation_id=installation_id)
