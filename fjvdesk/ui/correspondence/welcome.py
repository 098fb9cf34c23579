"""The newcomer's welcome: for one customer, and the list of those who are still to have it."""

from functools import partial

from fjvdesk.core.problems import Refused
from fjvdesk.office.correspondence import welcome
from fjvdesk.office.correspondence.welcome import Newcomer
from fjvdesk.office.ledger import documents
from fjvdesk.ui.connections.contract import with_terms_confirmed
from fjvdesk.ui.connections.issuing import with_assumed_settled
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import confirm
from fjvdesk.ui.widgets.dialogs import ListDialog, row_button
from fjvdesk.ui.widgets.editors import ChoiceEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog
from fjvdesk.ui.widgets.preview import preview
from fjvdesk.ui.widgets.table import Column, Table

_COLUMNS: list[Column[Newcomer]] = [
    Column("Kunde fra", lambda newcomer: newcomer.first_day),
    Column("Navn", lambda newcomer: newcomer.addressee.name, stretch=True),
    Column("Adresse", lambda newcomer: newcomer.site.street, stretch=True),
]


def show_welcome(desk: Desk, installation_id: int, customer_id: int) -> None:
    """Shows the customer's welcome: the issued one, with a way to a new one, or else a draft to issue."""
    number = desk.read(welcome.issued_welcome, installation_id, customer_id)
    show_draft = partial(draft_welcome, desk, installation_id, customer_id)
    if number is None:
        show_draft()
    else:
        preview(desk, desk.read(documents.load, number), proceed=("Lav et &nyt brev …", show_draft))


def draft_welcome(desk: Desk, installation_id: int, customer_id: int) -> None:
    def issue() -> None:
        send_out(desk, [desk.run(welcome.issue, installation_id, customer_id)])

    def show_draft() -> None:
        draft = desk.read(welcome.draft, installation_id, customer_id)
        preview(desk, draft, proceed=("Udsted &velkomstbrev", partial(with_assumed_settled, desk, issue)))

    with_terms_confirmed(desk, show_draft)


def welcome_here(desk: Desk, installation_id: int) -> None:
    """The welcome for the installation's payer. With a move ahead, it asks which of them."""
    payers = desk.read(welcome.payers_to_welcome, installation_id)
    if not payers:
        raise Refused("Ingen betaler for installationen. Registrér først en indflytning, eller angiv ejeren.")
    if len(payers) == 1:
        show_welcome(desk, installation_id, payers[0].customer_id)
        return
    form = Form([Field("customer_id", "Til", ChoiceEditor({payer.customer_id: payer.name for payer in payers}))])
    FormDialog(
        desk.window,
        "Velkomstbrev og aftale",
        form,
        lambda values: values["customer_id"],
        verb="Vis brevet",
        then=partial(show_welcome, desk, installation_id),
    ).open()


def offer_welcome(desk: Desk, installation_id: int, news: str) -> None:
    """Tells the news of a new connection, and offers its welcome. Put off, it waits on Huskeliste."""
    text = f"{news} Vil du sende kunden et velkomstbrev med aftale, priser og rater?"
    confirm(desk.window, text, "Vis velkomstbrev", partial(welcome_here, desk, installation_id), no="Senere")


def show_newcomers(desk: Desk) -> None:
    def show(newcomer: Newcomer) -> None:
        draft_welcome(desk, newcomer.site.id, newcomer.addressee.customer_id)

    table = Table(
        "Nye kunder uden velkomstbrev",
        _COLUMNS,
        empty="Alle nye kunder har fået deres velkomstbrev.",
        key=lambda newcomer: newcomer.addressee.key,
    )
    table.on_activate(show)
    buttons = [row_button(table, "&Vis velkomstbrev …", show)]
    ListDialog(desk, "Nye kunder", table, partial(desk.read, welcome.awaiting), buttons).open()
