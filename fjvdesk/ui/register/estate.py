"""An estate or a bankruptcy: where it stands, and its next step."""

from collections.abc import Callable
from functools import partial

from fjvdesk.billing.receivables.holds import REASON_NAMES
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.core.problems import Refused
from fjvdesk.office.moves import estate_standing, estates
from fjvdesk.office.moves.estate_standing import EstateStanding
from fjvdesk.office.register import fees
from fjvdesk.office.session.todo import Place
from fjvdesk.office.yearend.rows import StatementRow
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.estate_form import ask_closing, ask_terms
from fjvdesk.ui.register.readings import new_reading
from fjvdesk.ui.sending.step import send_out
from fjvdesk.ui.widgets.basics import Role, button, confirm, label, set_role, tell
from fjvdesk.ui.widgets.dialogs import ListDialog
from fjvdesk.ui.widgets.preview import preview, preview_issued
from fjvdesk.ui.widgets.table import Column, Table
from fjvdesk.ui.yearend.corrections import show_corrections


class EstateDialog:
    """The statements up to the cut-off, the claim, what comes after, and one button for the next step."""

    def __init__(self, desk: Desk, customer_id: int) -> None:
        self.desk = desk
        self.customer_id = customer_id
        self.estate = desk.read(estate_standing.standing, customer_id)
        columns: list[Column[StatementRow]] = [
            Column("Adresse", lambda row: row.site.street, stretch=True),
            Column("Periode", lambda row: str(row.period)),
            Column("Opgørelse", lambda row: row.status),
            Column("Saldo, kr.", lambda row: row.figure("balance"), 2),
        ]
        self.table = Table("Opgørelser til boet", columns, empty="Der er ingen varme at gøre op.")
        self.table.on_activate(self._open_statement)
        self.amount = label(role="heading")
        self.facts = label()
        self.state = label()
        self._next: Callable[[], object] = lambda: None
        self.step = button("", lambda: self._next(), primary=True)  # the lambda keeps this object alive
        self.claim = button("Skriv &kravet nu …", self._preview)
        self.close = button("&Afslut boet …", lambda: ask_closing(desk, self.estate))
        buttons = [self.step, self.claim, self.close, button("&Ret …", self._mend), button("F&ortryd …", self._undo)]
        self.dialog = ListDialog(
            desk, "Boet", self.table, self._load, buttons, below=[self.amount, self.facts, self.state], size=(860, 360)
        )

    def _load(self) -> list[StatementRow]:
        if self.desk.read(estate_standing.estate_behind, self.customer_id) != self.customer_id:
            return []  # it has just been taken back
        estate = self.desk.read(estate_standing.standing, self.customer_id)
        self.estate = estate
        self.amount.setText(_amount(estate))
        self.facts.setText("\n".join(_facts(estate)))
        text, role = self._status(estate)
        self.state.setText(text)
        set_role(self.state, role)
        is_settled = not estate.unissued and not estate.stale
        self.close.setVisible(estate.is_open and is_settled)
        self.claim.setVisible(estate.is_open and self._next != self._preview)
        return list(estate.statements)

    def _status(self, estate: EstateStanding) -> tuple[str, Role]:
        """What is to be done next, with the role to show it in. It also offers that step."""
        desk = self.desk
        if not estate.is_open:
            self._offer("&Genåbn boet", partial(desk.run, estates.reopen_estate, self.customer_id))
            return "Boet er afsluttet, og kontoen er ikke længere i bero.", "good"
        if estate.stale:
            self._offer("Ret o&pgørelser …", partial(show_corrections, desk, list(estate.stale)))
            return "En udstedt opgørelse passer ikke til skæringsdagen og skal rettes først.", "warning"
        if blocked := next((row for row in estate.unissued if not row.can_issue), None):
            if blocked.field == "readings":
                self._offer("&Indtast aflæsning …", partial(new_reading, desk, blocked.site.id))
                hint = "En senere aflæsning kan også bruges. Så fordeles forbruget efter graddage."
                return (
                    f"{blocked.site.street} mangler en aflæsning fra {danish.day(blocked.period.last)}. {hint}",
                    "warning",
                )
            self._offer("Vis e&jendommen", partial(self._open_statement, blocked))
            return f"{blocked.site.street} kan ikke gøres op endnu. {blocked.reason}", "warning"
        if estate.unissued:
            self._offer("&Se og udsted opgørelse og krav …", self._preview)
            return "Varmen kan gøres op. Boet får opgørelsen og et brev med det samlede krav.", "strong"
        if estate.lodged is None:
            self._offer("&Se og udsted kravet …", self._preview)
            return "Varmen er gjort op. Boet mangler brevet med det samlede krav.", "strong"
        self._offer("&Vis kravet …", partial(preview_issued, desk, estate.lodged))
        return f"Kravet er skrevet i brev nr. {estate.lodged}. Afslut boet, når det har afregnet.", "good"

    def _offer(self, text: str, step: Callable[[], object]) -> None:
        self._next = step
        self.step.setText(text)
        self.step.setDefault(True)

    def _open_statement(self, row: StatementRow) -> None:
        if row.number:
            preview_issued(self.desk, row.number)
        else:
            self.dialog.accept()
            self.desk.go(Place("register", row.site.id, "readings"))

    def _preview(self) -> None:
        desk = self.desk
        drafts = estate_standing.unnumbered(desk.rehearse(estate_standing.issue_letters, self.customer_id))

        def issue() -> None:
            send_out(desk, desk.run(estate_standing.issue_letters, self.customer_id))

        preview(desk, *drafts, proceed=("Udsted", issue))

    def _mend(self) -> None:
        ask_terms(self.desk, self.customer_id, partial(_tell_notes, self.desk))

    def _undo(self) -> None:
        desk = self.desk
        installation_ids = [row.site.id for row in self.estate.statements if row.number]

        def take_back() -> None:
            notes = desk.run(estates.take_back, self.customer_id)
            self.dialog.accept()
            desk.say("Boet er fortrudt.")
            if installation_ids:
                show_corrections(desk, installation_ids)
            _tell_notes(desk, notes)

        text = (
            "Fortryd boet, som om det aldrig var registreret? Kunden får sit navn, sin adresse, sine dage, sin "
            "bankkonto og sin aftale med Betalingsservice igen, og krediterede rater opkræves på ny."
        )
        confirm(desk.window, text, "Fortryd boet", take_back)


def show_estate(desk: Desk, customer_id: int) -> None:
    """Shows the estate that the customer belongs to, or else asks for a new one."""
    estate_id = desk.read(estate_standing.estate_behind, customer_id)
    if estate_id is not None:
        EstateDialog(desk, estate_id).dialog.open()
        return

    def go_on(notes: list[str]) -> None:
        show_estate(desk, customer_id)
        _tell_notes(desk, notes)

    ask_terms(desk, customer_id, go_on)


def show_residents_estate(desk: Desk, installation_id: int) -> None:
    customer_id = desk.read(fees.resident_on, installation_id, desk.today)
    if customer_id is None:
        raise Refused("Ejendommen har hverken beboer eller ejer. Søg på kundens navn i stedet.")
    show_estate(desk, customer_id)


def _tell_notes(desk: Desk, notes: list[str]) -> None:
    if notes:
        tell(desk.window, "\n".join(notes))


def _amount(estate: EstateStanding) -> str:
    so_far = ", før opgørelsen" if estate.unissued else ""
    if estate.claim.credit:
        return f"Boet har til gode{so_far}: {danish.kroner(estate.claim.credit)}"
    return f"Krav til og med {danish.day(estate.last_day)}{so_far}: {danish.kroner(estate.claim.amount)}"


def _facts(estate: EstateStanding) -> list[str]:
    claim = estate.claim
    customer = estate.customer
    day = danish.day(estate.last_day)
    lines = [f"{customer.name} (kundenr. {customer.number}) · {REASON_NAMES[estate.kind]} · skæringsdag {day}"]
    if claim.later:
        lines.append(f"Påløbet efter skæringsdagen: {danish.kroner(claim.later)}")
    for account in estate.afterwards:
        payer = f"{account.customer.name} (kundenr. {account.customer.number})"
        lines.append(f"Fra {danish.day(estate.last_day + DAY)}: {payer}, saldo {danish.kroner(account.balance)}")
    if claim.ordered:
        lines.append(
            f"Et træk på {danish.kroner(claim.ordered)} er allerede sendt til Betalingsservice og regnes som betalt. "
            "Du kan kun standse det hos Betalingsservice."
        )
    if estate.is_open and not customer.address:
        lines.append("Boets adresse mangler, så brevene går til ejendommen. Skriv den under Ret.")
    return lines
