"""Reading a delivery from Betalingsservice, and the list of all that have gone out and come in."""

from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.office.payments import answers, deliveries, sending
from fjvdesk.office.payments.deliveries import DeliveryRow
from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.payments import Delivery
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, guarded, row, split, tell
from fjvdesk.ui.widgets.table import Column, Table

DELIVERY_FILES = "Tekstfil (*.txt)"


def read_delivery(desk: Desk, path: Path | None = None) -> None:
    """Says what the file holds before any of it is booked."""
    if not (chosen := path or files.ask_open(desk.window, "Indlæs fra Betalingsservice", "Alle filer (*)")):
        return
    found = desk.work("Læser filen", lambda at: at.read(answers.read_delivery, chosen, dry_run=True), changes=False)
    if not found.is_news:
        tell(desk.window, f"{found}\n\nFilen rummer intet nyt, så intet er ændret.", "Betalingsservice")
        return

    def book() -> None:
        report = desk.work("Bogfører", lambda at: at.run(answers.read_delivery, chosen))
        desk.say(f"Leverance {report.number} er indlæst.")
        if report.waiting:
            desk.go(Place("payments", pane="betalingsservice"))

    text = "\n".join([str(found), *[""] * bool(found.problems), *(each.message for each in found.problems)])
    confirm(desk.window, text, "Bogfør" if found.kind == "0602" else "Indlæs", book)


class DeliveriesPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Delivery]] = [
            Column("Dato", lambda each: each.day),
            Column("Nr.", lambda each: each.number),
            Column(
                "Indhold",
                lambda each: deliveries.KINDS[each.kind] + ", annulleret" * bool(each.withdrawn),
                stretch=True,
            ),
            Column("Forfald", lambda each: each.due),
            Column("Poster", lambda each: each.count, 0),
            Column("Beløb", lambda each: None if each.kind == "0603" else each.amount, 2),
        ]
        empty = "Her står de filer, der er skrevet til og indlæst fra Betalingsservice."
        self.table = Table("Leverancer", columns, empty=empty, key=lambda each: each.id)
        self.table.model.tone = lambda each: "muted" if each.withdrawn else None
        details: list[Column[DeliveryRow]] = [
            Column("Kundenr.", lambda each: each.number),
            Column("Navn", lambda each: each.name),
            Column("Beløb", lambda each: each.amount or None, 2),
            Column("Status", lambda each: each.state, stretch=True),
        ]
        self.items = Table("Poster i leverancen", details)
        self.items.on_activate(lambda each: desk.go(Place("payments", each.customer_id, "accounts")))
        self.table.selection_changed.connect(guarded(self, self._show_items))
        self.buttons = button("&Gem filen igen …", self._save_again), button("&Annullér leverancen …", self._withdraw)
        answer = button("&Indlæs svar …", lambda: read_delivery(desk), primary=True)
        self.setLayout(column(row(answer, *self.buttons, None), split((self.table, 2), (self.items, 3), vertical=True)))

    def refresh(self) -> None:
        self.table.set_rows(self.desk.read(deliveries.deliveries))
        if self.table.rows and not self.table.current:
            self.table.select(self.table.rows[0].id)
        elif not self.table.rows:
            self._show_items()

    def _show_items(self) -> None:
        chosen = self.table.current
        for each in self.buttons:
            each.setEnabled(bool(chosen and chosen.due and not chosen.withdrawn))
        self.items.view.empty = "Se aftalerne under Aftaler." if chosen and chosen.kind == "0603" else ""
        self.items.set_rows(self.desk.read(deliveries.items, chosen.id) if chosen else [])

    def _save_again(self) -> None:
        if not (chosen := self.table.current):
            return

        def save() -> None:
            if path := files.ask_save(self, "Gem filen igen", f"0601 {chosen.due}.txt", DELIVERY_FILES):
                self.desk.work("Skriver filen", lambda at: at.read(sending.write_copy, chosen.id, path), changes=False)
                self.desk.say(f"Leverance {chosen.number} er gemt igen.")

        text = f"Kopien rummer de samme opkrævninger som leverance {chosen.number}."
        confirm(self, f"{text} Send den kun, hvis den første fil ikke er sendt.", "Gem kopien", save)

    def _withdraw(self) -> None:
        if chosen := self.table.current:
            text = (
                f"Leverance {chosen.number} på {danish.kroner(chosen.amount)} regnes ikke længere for opkrævet, og "
                "kunderne kommer med i den næste fil.\n\nGør det kun, hvis filen aldrig er sendt, eller hvis "
                "Betalingsservice har afvist den. Ellers bliver kunderne opkrævet to gange."
            )
            confirm(self, text, "Ja, annullér leverancen", lambda: self.desk.run(sending.withdraw, chosen.id))
