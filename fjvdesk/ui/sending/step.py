"""Send ud, the step that ends every run, and Udbakke, which is the same step for all that has not gone."""

from collections.abc import Collection, Sequence

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QGridLayout, QTabBar, QWidget

from fjvdesk.core import danish
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import dispatches
from fjvdesk.office.sending import account, outbox, throttle, ways
from fjvdesk.office.sending.account import MailAccount
from fjvdesk.office.sending.ways import Outgoing
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.dispatches import UNSENT, DispatchState, Way
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.einvoices.saving import save_einvoices
from fjvdesk.ui.sending import dispatching, letter_list
from fjvdesk.ui.sending.one_letter import mail_letter
from fjvdesk.ui.sending.postman import postman_of
from fjvdesk.ui.shell.settings import open_settings
from fjvdesk.ui.widgets.basics import button, column, guarded, holding, label, row, set_role, split
from fjvdesk.ui.widgets.dialogs import PanelDialog
from fjvdesk.ui.widgets.pdf_view import PdfView

_MOST_GONE = 5000
_GONE_TAB = 1


class SendingDialog(PanelDialog):
    """Says how the letters divide between mail, e-invoice and paper, and sends them."""

    def __init__(self, desk: Desk, numbers: Collection[int] | None) -> None:
        """It is about the documents `numbers`, or with None about every letter."""
        super().__init__(desk, "Udbakke" if numbers is None else "Send ud")
        self.numbers = numbers
        self.unsent: list[Outgoing] = []
        self.postman = postman_of(desk)
        self._obstacle = ""
        self.shown_id: int | None = None
        self.heading = label(role="title")
        self.report = label()
        self.explanation = label()
        self.tabs = QTabBar()
        self.table = letter_list.letter_table()
        self.letter = PdfView()
        self.send_all = button("&Send det hele", self._send_all, primary=True)
        self.stop = button("S&tands afsendelsen", self.postman.stop)
        self.menu = letter_list.selection_menu(desk, self.table)
        self.mail_one = button("Send til anden &adresse …", self._mail_selected)
        self._pause = QTimer(self, singleShot=True, interval=60)
        self._lay_out()
        self._pause.timeout.connect(guarded(self, self._show_letter))
        self.table.selection_changed.connect(self._show_selected)
        self.tabs.currentChanged.connect(self.reload)
        for signal in (desk.changed, desk.mailed, self.postman.moved):
            signal.connect(self.reload)
        self.finished.connect(self._stop_following)
        self.reload()

    def reload(self) -> None:
        guarded(self, self._load)()

    def _lay_out(self) -> None:
        self.tabs.setAccessibleName("Vis")
        self.tabs.setExpanding(False)
        self.tabs.setDrawBase(False)
        self.tabs.addTab("Ikke sendt")
        self.tabs.addTab("Sendt")
        self.tabs.setVisible(self.numbers is None)
        report = row(self.report, self.stop)
        report.setStretch(0, 1)
        letters = column(self.tabs, self.table, self.explanation)
        letters.setStretch(1, 1)
        left = column(self.heading, self._ways(), report, letters)
        left.setStretch(3, 1)
        both = split((holding(left), 6), (self.letter, 4))
        self.arrange([both], [self.menu, self.mail_one, None, self.send_all], 1240, 680)
        self.send_all.setDefault(True)

    def _ways(self) -> QGridLayout:
        """A line for each way, with its count and its own buttons."""
        desk = self.desk
        self.set_up = button("Sæt mail &op …", lambda: open_settings(desk, "mail"))
        self.send_mails = button("Send &mails", lambda: dispatching.send_mails(desk, self._waiting(Way.MAIL)))
        self.save_mails = button("Gem som mail&filer …", lambda: dispatching.save_mails(desk, self._unsent_mails()))
        self.save_einvoices = button("Gem &e-fakturaer …", self._save_einvoices)
        self.print_out = button("&Udskriv …", self._print)
        self.print_file = button("&Gem printfil …", lambda: dispatching.save_print_file(desk, self._waiting(Way.PAPER)))
        self.way_texts = {way: label() for way in ways.WAY_WORDS}
        self.way_buttons: dict[Way, QWidget] = {
            Way.MAIL: holding(row(None, self.set_up, self.send_mails, self.save_mails)),
            Way.EINVOICE: holding(row(None, self.save_einvoices)),
            Way.PAPER: holding(row(None, self.print_out, self.print_file)),
        }
        grid = QGridLayout()
        grid.setColumnStretch(0, 1)
        for line, way in enumerate(ways.WAY_WORDS):
            grid.addWidget(self.way_texts[way], line, 0)
            grid.addWidget(self.way_buttons[way], line, 1)
        return grid

    def _load(self) -> None:
        desk = self.desk
        letters = desk.read(ways.unsent) if self.numbers is None else desk.read(ways.as_they_stand, self.numbers)
        self.unsent = [letter for letter in letters if letter.state in UNSENT]
        self._obstacle = desk.read(account.obstacle)
        if self.tabs.currentIndex() == _GONE_TAB:
            self.table.empty = "Her kommer brevene til at stå, når de er sendt."
            letters = desk.read(ways.latest_gone, _MOST_GONE)
        else:
            self.table.empty = "Ingen breve venter. Et brev står her, fra det er udstedt, til det er sendt."
            letters.sort(key=letter_list.troubled_first)
        self.table.view.empty = self.table.empty
        if letters != self.table.model.all_rows:
            self.table.set_rows(letters)
        if self.table.current is None:
            self.table.view.selectRow(0)
        self._show_ways()
        self._show_selected()

    def _show_ways(self) -> None:
        sending = self.postman.is_sending
        ready = {
            Way.MAIL: self._unsent_mails(),
            Way.EINVOICE: self._waiting(Way.EINVOICE),
            Way.PAPER: self._waiting(Way.PAPER),
        }
        texts = {
            Way.MAIL: self._about_mail(len(ready[Way.MAIL])),
            Way.EINVOICE: "E-fakturaerne gemmes som filer, som I afleverer hos jeres adgangspunkt.",
            Way.PAPER: "Papirbrevene udskrives i adresseorden.",
        }
        for way, letters in ready.items():
            self.way_texts[way].setText(texts[way])
            self.way_texts[way].setVisible(bool(letters))
            self.way_buttons[way].setVisible(bool(letters))
        self.heading.setText(self._heading())
        self.set_up.setVisible(self._obstacle not in ("", account.IN_A_DEMO))
        self.send_mails.setVisible(not self._obstacle)
        self.send_all.setEnabled(any(ready.values()))
        self.stop.setVisible(any(letter.state == DispatchState.QUEUED for letter in self.unsent))
        self.report.setText(self.postman.report)
        self.report.setVisible(bool(self.postman.report) and (sending or self._has_mail()))
        set_role(self.report, "bad" if self.postman.failed else "strong")

    def _has_mail(self) -> bool:
        """Whether the latest sending of mail can have been about these letters."""
        return self.numbers is None or any(
            letter.way == Way.MAIL or letter.note for letter in self.table.model.all_rows
        )

    def _heading(self) -> str:
        unknown = [letter for letter in self.unsent if letter.state == DispatchState.UNKNOWN]
        if summary := ways.summary(letter for letter in self.unsent if letter.state != DispatchState.UNKNOWN):
            return summary
        if unknown:
            return f"Det er uvist, om {danish.count(len(unknown), 'mail', 'mails')} blev sendt"
        return "Ingen breve venter"

    def _about_mail(self, count: int) -> str:
        if self._obstacle or not count:
            return self._obstacle
        duration = throttle.duration(self.desk.read(Books.settings, MailAccount), count)
        text = "Mails sendes i baggrunden, mens filen er åben."
        return f"{text} Det tager ca. {duration}." if duration else text

    def _show_selected(self) -> None:
        letter = self.table.current
        self.menu.setEnabled(letter is not None)
        self.explanation.setText(letter_list.explanation(letter) if letter else "")
        self.mail_one.setEnabled(letter is not None and letter.kind not in ways.ONLY_ON_PAPER)
        self._pause.start()

    def _show_letter(self) -> None:
        outgoing = self.table.current
        dispatch_id = outgoing.id if outgoing else None
        if dispatch_id != self.shown_id:
            self.shown_id = dispatch_id
            self.letter.show_document(self._selected_letter())

    def _selected_letter(self) -> Document | None:
        return next(iter(self.desk.read(outbox.letters_of, self.table.selected[:1])), None)

    def _mail_selected(self) -> None:
        if letter := self._selected_letter():
            mail_letter(self.desk, letter)

    def _waiting(self, way: Way) -> list[Outgoing]:
        return ways.going(self.unsent, way)

    def _unsent_mails(self) -> list[Outgoing]:
        """The mails that wait, and those in a queue that has come to a stop."""
        if self.postman.is_sending:
            return self._waiting(Way.MAIL)
        return outbox.ready_mails(self.unsent)

    def _send_all(self) -> None:
        """The mails first, since they go by themselves while the user sees to the printer and the files."""
        mails = self._unsent_mails()
        if not mails:
            self._send_the_rest()
        elif self._obstacle:
            dispatching.save_mails(self.desk, mails, then=self._send_the_rest)
        else:
            dispatching.send_mails(self.desk, mails, then=self._send_the_rest)

    def _send_the_rest(self) -> None:
        if self._waiting(Way.PAPER):
            self._print()
        if self._waiting(Way.EINVOICE):
            self._save_einvoices()

    def _save_einvoices(self) -> None:
        save_einvoices(self.desk, [letter.number for letter in self._waiting(Way.EINVOICE) if letter.number])

    def _print(self) -> None:
        dispatching.print_on_paper(self.desk, self._waiting(Way.PAPER))

    def _stop_following(self) -> None:
        for signal in (self.desk.changed, self.desk.mailed, self.postman.moved):
            signal.disconnect(self.reload)


def send_out(desk: Desk, letters: Sequence[Document]) -> None:
    """Ends a run: opens the step for the letters that it has issued, if there are any."""
    send_numbers(desk, [letter.number for letter in letters if letter.number])


def send_numbers(desk: Desk, numbers: Collection[int]) -> None:
    if numbers:
        SendingDialog(desk, desk.read(dispatches.with_covers, numbers)).open()


def open_outbox(desk: Desk) -> None:
    SendingDialog(desk, None).open()
