"""What is doubted when documents are issued, whichever way they are.

Nothing is refused here. The doubts are noted in the books, and `Office.run` has them heard before it stores the
operation: the window asks, and a command warns.
"""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Protocol

from sqlmodel import col, select

from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Text, flattened
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.letters.render.pen import is_printable
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.doubt import Doubt, Mend
from fjvdesk.store.tables.documents import StoredDocument

_WELL_AHEAD = timedelta(31)
_UNPRINTABLE = "har tegn, der ikke kan udskrives, og som bliver til »?«. Skriv det med latinske bogstaver."


class Filed(Protocol):
    """A draft and whom it is for."""

    @property
    def document(self) -> Document: ...
    @property
    def customer_id(self) -> int | None: ...
    @property
    def installation_id(self) -> int | None: ...
    @property
    def credits(self) -> int | None: ...


def clock() -> date:
    """The computer's date, which the work date is held against."""
    return date.today()


def about_documents(books: Books, filings: Sequence[Filed]) -> None:
    """Notes what is doubtful in any kind of document. Call it before the documents are stored."""
    if not filings:
        return
    sender = filings[0].document.sender
    asks_for_money = any(filing.document.has_slip for filing in filings)
    books.doubts += about_sender(sender, asks_for_money=asks_for_money)
    books.doubts += _about_date(books, filings)
    for filing in filings:
        books.doubts += _about_printing(filing)


def about_sender(sender: Sender, *, asks_for_money: bool) -> Iterator[Doubt]:
    lacking = []
    if not sender.cvr:
        lacking.append("CVR-nummer")
    if not (sender.address and sender.postcode and sender.town):
        lacking.append("fulde adresse")
    if lacking:
        yield Doubt(f"Værkets {danish.listing(lacking)} skal stå på breve og regninger, men mangler.", Mend.UTILITY)
    if asks_for_money and not (sender.fi_creditor or sender.bank_account):
        text = "Kunden kan ikke se, hvor der skal betales: Værket har hverken kontonummer eller FI-kreditornummer."
        yield Doubt(text, Mend.UTILITY)
    for text in (sender.name, sender.address, sender.town):
        if not is_printable(text):
            yield Doubt(f"»{text}« {_UNPRINTABLE}", Mend.UTILITY)


def _about_date(books: Books, filings: Sequence[Filed]) -> Iterator[Doubt]:
    """A date is held against the latest document's, so one that has been accepted is not asked about again."""
    today = books.today
    dated = f"Arbejdsdatoen er {danish.day(today)}"
    latest = books.session.exec(select(StoredDocument).order_by(col(StoredDocument.number).desc()).limit(1)).first()
    earlier = [books.get(StoredDocument, filing.credits) for filing in filings if filing.credits]
    if latest:
        earlier.append(latest)
    if later := [row for row in earlier if row.day > today]:
        yield Doubt(
            f"{dated}, men dokument {later[0].number} er dateret {danish.day(later[0].day)}. "
            "Numre og datoer kommer ikke til at følges ad.",
            Mend.WORK_DATE,
        )
    accepted = latest is not None and latest.day == today
    if today - clock() > _WELL_AHEAD and not accepted and not filings[0].document.sender.demo:
        yield Doubt(
            f"{dated}, men computerens dato er {danish.day(clock())}. Det udstedte bliver dateret ude i fremtiden.",
            Mend.WORK_DATE,
        )


def _about_printing(filing: Filed) -> Iterator[Doubt]:
    document = filing.document
    if receiver := document.receiver:
        for text in (receiver.name, *receiver.address):
            if not is_printable(text) and text not in document.subject:
                yield Doubt(f"»{text}« {_UNPRINTABLE}", Mend.CUSTOMER, customer_id=filing.customer_id)
    if not is_printable(document.subject):
        address = document.subject.split(" · ")[0]
        yield Doubt(f"»{address}« {_UNPRINTABLE}", Mend.ADDRESS, filing.installation_id)
    passages = [line.text for line in document.lines]
    passages += [block.text for block in flattened(document.body) if isinstance(block, Text)]
    for passage in passages:
        if not is_printable(passage):
            words = [word for word in passage.split() if not is_printable(word)]
            yield Doubt(f"»{' '.join(words)[:60]}« i brevets tekst {_UNPRINTABLE}", Mend.TEXT)
