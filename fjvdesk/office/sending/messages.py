"""The mail that carries a letter: a few lines of text, and the letter as a PDF."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core.files import safe_name, write_bytes
from fjvdesk.core.joining import joined
from fjvdesk.core.mail_addresses import mail_addresses
from fjvdesk.core.progress import counted
from fjvdesk.exchange.mail_message import Mail, as_bytes
from fjvdesk.letters.model.document import Document
from fjvdesk.letters.render.files import file_name
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import outbox, ways
from fjvdesk.office.sending.account import MailAccount
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.session.texts import texts
from fjvdesk.store.tables.dispatches import DispatchState, Way

# A subject is seen on a locked telephone and kept in servers' logs, so these letters are just called "Brev".
_ABOUT_ARREARS = (
    DocumentKind.REMINDER,
    DocumentKind.COLLECTION_NOTICE,
    DocumentKind.HANDOVER,
    DocumentKind.INTEREST,
    DocumentKind.REOPENING,
    DocumentKind.PAYMENT_PLAN,
    DocumentKind.PLAN_CHANGE,
    DocumentKind.DEPOSIT_DEMAND,
    DocumentKind.DEPOSIT_RECEIPT,
)


def mail_for(books: Books, letter: Document, address: str) -> Mail:
    utility = books.settings(Utility)
    office_addresses = mail_addresses(utility.email)
    sender = books.settings(MailAccount).sender or next(iter(office_addresses), "")
    title = "Brev" if letter.kind in _ABOUT_ARREARS else letter.title
    subject = f"{title} fra {letter.sender.name}"
    number = f"nr {letter.number}" if letter.number else ""
    return Mail(
        sender_name=letter.sender.name,
        sender=sender,
        receiver_name=letter.receiver.name if letter.receiver else "",
        receivers=mail_addresses(address),
        subject=f"DEMO: {subject}" if letter.sender.demo else subject,
        body=_body(letter, utility, texts(books)["mail"]),
        reply_to=[] if sender in office_addresses else office_addresses,
        pdf_name=f"{safe_name(f'{title[:50]} {number}')}.pdf",
        pdf=render(letter),
    )


def save_as_files(books: Books, mails: Sequence[Outgoing], folder: Path) -> list[Path]:
    """Writes an .eml file for each mail, and records them as saved. If one fails, none is left behind."""
    mails = outbox.ready_mails(ways.by_id(books, [mail.id for mail in mails]))  # the queue may have sent some since
    paths: list[Path] = []
    try:
        for outgoing in counted(mails, "Skriver mailfiler", books.progress, every=5):
            (letter,) = outbox.letters_of(books, [outgoing])
            path = next(path for path in _names(folder, letter) if not path.exists())
            write_bytes(path, as_bytes(mail_for(books, letter, outgoing.address), draft=True))
            paths.append(path)
            saved = {"way": Way.MAIL, "address": outgoing.address, "note": ""}
            dispatches.change(books, [outgoing.id], DispatchState.SAVED, **saved)
    except BaseException:
        for path in paths:
            path.unlink(missing_ok=True)
        raise
    return paths


def _names(folder: Path, letter: Document) -> Iterator[Path]:
    """The letter's file name, and then the same with "(2)" and so on."""
    stem = file_name(letter).removesuffix(".pdf")
    yield folder / f"{stem}.eml"
    times = 1
    while True:
        times += 1
        yield folder / f"{stem} ({times}).eml"


def _body(letter: Document, utility: Utility, closing: str) -> str:
    """The mail's text. It repeats no amount or date of payment: the letter alone says those."""
    greeting = f"Kære {letter.receiver.name}" if letter.receiver else "Hej"
    heading = joined("\n", letter.title, letter.subject)
    if letter.kind in _ABOUT_ARREARS:
        paragraphs = ["Vi har skrevet et vigtigt brev til dig. Det er vedhæftet som PDF. Læs det gerne i dag."]
    elif summary := letter.figures.get("summary"):
        paragraphs = [heading, summary, "Hele brevet er vedhæftet som PDF."]
    else:
        paragraphs = ["Dette brev er vedhæftet som PDF:", heading]
        if letter.has_slip:
            paragraphs.append("Brevet indeholder et beløb, som du selv skal betale. Der står, hvordan og hvornår.")
    phone = f"Tlf. {utility.phone}" if utility.phone else ""
    signature = joined("\n", "Venlig hilsen", letter.sender.name, phone, utility.email, utility.web)
    return joined("\n\n", greeting, *paragraphs, closing, signature) + "\n"
