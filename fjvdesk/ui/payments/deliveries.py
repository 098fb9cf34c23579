"""Reading a delivery from Betalingsservice, and the list of all that have gone out and come in."""

from pathlib import Path

from fjvdesk.core import danish
from fjvdesk.office.payments import answers, deliveries, sending
from fjvdesk.office.payments.deliveries import DeliveryRow
from fjvdesk.office.session.todo import Place
from fjvdesk.store.tables.payments import Delivery, DeliveryKind
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.page import Page
from fjvdesk.ui.widgets import files
from fjvdesk.ui.widgets.basics import button, column, confirm, guarded, row, split, tell
from fjvdesk.ui.widgets.table import Column, Table

DELIVERY_FILES = "Tekstfil (*.txt)"


def read_delivery(desk: Desk, path: Path | None = None) -> None:
    """Reads a file from Betalingsservice. It says what the file holds before any of it is booked."""
    file = path or files.ask_open(desk.window, "Indlæs fra Betalingsservice", "Alle filer (*)")
    if not file:
        return
    rehearsed = desk.work(
        "Læser filen", lambda office: office.read(answers.read_delivery, file, dry_run=True), changes=False
    )
    if not rehearsed.is_news:
        tell(desk.window, f"{rehearsed}\n\nFilen rummer intet nyt, så intet er ændret.", "Betalingsservice")
        return

    def book() -> None:
        report = desk.work("Bogfører", lambda office: office.run(answers.read_delivery, file))
        desk.say(f"Leverance {report.number} er indlæst.")
        if report.waiting:
            desk.go(Place("payments", pane="betalingsservice"))

    lines = [str(rehearsed)]
    if rehearsed.problems:
        lines.append("")
        lines += [problem.message for problem in rehearsed.problems]
    text = "\n".join(lines)
    confirm(desk.window, text, "Bogfør" if rehearsed.kind == DeliveryKind.PAYMENTS else "Indlæs", book)


def _contents(delivery: Delivery) -> str:
    kind = deliveries.KINDS[delivery.kind]
    return f"{kind}, annulleret" if delivery.withdrawn else kind


class DeliveriesPage(Page):
    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        columns: list[Column[Delivery]] = [
            Column("Dato", lambda delivery: delivery.day),
            Column("Nr.", lambda delivery: delivery.number),
            Column("Indhold", _contents, stretch=True),
            Column("Forfald", lambda delivery: delivery.due),
            Column("Poster", lambda delivery: delivery.count, 0),
            Column("Beløb", lambda delivery: None if delivery.kind == DeliveryKind.MANDATES else delivery.amount, 2),
        ]
        empty = "Her står de filer, der er skrevet til og indlæst fra Betalingsservice."
        self.table = Table("Leverancer", columns, empty=empty, key=lambda delivery: delivery.id)
        self.table.model.tone = lambda delivery: "muted" if delivery.withdrawn else None
        details: list[Column[DeliveryRow]] = [
            Column("Kundenr.", lambda item: item.number),
            Column("Navn", lambda item: item.name),
            Column("Beløb", lambda item: item.amount or None, 2),
            Column("Status", lambda item: item.state, stretch=True),
        ]
        self.items = Table("Poster i leverancen", details, empty="Vælg en leverance for at se dens poster.")
        self.items.on_activate(lambda item: desk.go(Place("payments", item.customer_id, "accounts")))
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
        delivery = self.table.current
        for action in self.buttons:
            action.setEnabled(bool(delivery and delivery.due and not delivery.withdrawn))
        self.items.view.empty = (
            "Se aftalerne under Aftaler." if delivery and delivery.kind == DeliveryKind.MANDATES else ""
        )
        self.items.set_rows(self.desk.read(deliveries.items, delivery.id) if delivery else [])

    def _save_again(self) -> None:
        if not (delivery := self.table.current):
            return

        def save() -> None:
            if path := files.ask_save(self, "Gem filen igen", f"0601 {delivery.due}.txt", DELIVERY_FILES):
                self.desk.work(
                    "Skriver filen", lambda office: office.read(sending.write_copy, delivery.id, path), changes=False
                )
                self.desk.say(f"Leverance {delivery.number} er gemt igen.")

        text = f"Kopien rummer de samme opkrævninger som leverance {delivery.number}."
        confirm(self, f"{text} Send den kun, hvis den første fil ikke er sendt.", "Gem kopien", save)

    def _withdraw(self) -> None:
        if delivery := self.table.current:
            text = (
                f"Leverance {delivery.number} på {danish.kroner(delivery.amount)} regnes ikke længere for opkrævet, og "
                "kunderne kommer med i den næste fil.\n\nGør det kun, hvis filen aldrig er sendt, eller hvis "
                "Betalingsservice har afvist den. Ellers bliver kunderne opkrævet to gange."
            )
            confirm(self, text, "Ja, annullér leverancen", lambda: self.desk.run(sending.withdraw, delivery.id))
