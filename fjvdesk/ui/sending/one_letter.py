"""Mailing one letter, to the customer's address or to one that is typed."""

from pathlib import Path

from fjvdesk.core.progress import Cancelled
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import account, copied, messages, outbox
from fjvdesk.office.session.books import Books
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.postman import postman_of
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.editors import TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values


def mail_letter(desk: Desk, letter: Document) -> None:
    """Asks for the address and sends the letter. Where the program may not send, it saves the mail as a file."""
    obstacle = desk.read(account.obstacle)
    form = Form(
        [Field("address", "E-mailadresse", TextEditor(), required=True)],
        {"address": desk.read(outbox.usual_address, letter)},
    )

    def send(values: Values) -> None:
        desk.office.run(copied.notice)
        desk.run(outbox.queue_one, letter, values["address"])
        postman_of(desk).start()

    def save(values: Values) -> None:
        desk.rehearse(outbox.address_one, letter, values["address"])  # a wrong address is told before the folder
        folder = files.ask_folder(form, "Vælg en mappe til mailen")
        if folder is None:
            raise Cancelled
        path = desk.run(_save_one, letter, values["address"], folder)
        desk.say(f"Mailen er gemt som {path}. Åbn den i jeres mailprogram, og send den derfra.")

    paragraphs = [f"{letter.title} bliver vedhæftet som PDF."]
    if letter.number and (record := desk.read(dispatches.told, [letter.number]).get(letter.number)):
        paragraphs.append(f"{record}.")
    if obstacle:
        paragraphs.append(obstacle)
    FormDialog(
        desk.window,
        "Send på mail",
        form,
        save if obstacle else send,
        verb="Gem som mailfil …" if obstacle else "Send",
        intro="\n\n".join(paragraphs),
    ).open()


def _save_one(books: Books, letter: Document, address: str, folder: Path) -> Path:
    (path,) = messages.save_as_files(books, [outbox.address_one(books, letter, address)], folder)
    return path
