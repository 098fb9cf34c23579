"""Sends the queued mail in the background for as long as the file is open."""

from concurrent.futures import Future, ThreadPoolExecutor, wait

from PySide6.QtCore import QObject, QTimer, Signal

from fjvdesk.core import danish
from fjvdesk.exchange.smtp import Unreachable
from fjvdesk.office.sending import outbox
from fjvdesk.office.sending.delivery import Delivery, Round
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.work import in_background

_GLANCE_MS = 500
_RETRY_MS = 120_000  # after the server could not be reached


class Postman(QObject):
    """The one sender of an open file. The window's thread only starts it, stops it and looks at how far it is."""

    moved = Signal()  # `report` has changed

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        self.desk = desk
        self.report = ""  # how the latest sending goes or went
        self.failed = False
        self._thread = ThreadPoolExecutor(1)
        self._delivery = Delivery(desk.office)
        self._running: Future[Round] | None = None
        self._once_more = False
        self._glancing = QTimer(self, interval=_GLANCE_MS)
        self._glancing.timeout.connect(self._glance)
        self._retrying = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retrying.timeout.connect(self.start)
        desk.closing.connect(self._halt)

    @property
    def is_sending(self) -> bool:
        return self.desk.is_mailing

    def start(self) -> None:
        """Sends what is in the queue."""
        self._retrying.stop()
        if self.is_sending:
            self._once_more = True  # it may just have seen an empty queue
            return
        self._delivery = Delivery(self.desk.office)
        self._begin()
        self._tell("Sender mail …")

    def stop(self) -> None:
        """Ends with the mail at hand, and lets the rest of the queue wait."""
        self._halt()
        self.desk.run(outbox.empty_queue)
        self._tell(f"Afsendelsen er standset. {_tally(self._delivery.round)}".strip())

    def _begin(self) -> None:
        self._once_more = False
        self._running = self._thread.submit(self._delivery.run)
        self.desk.is_mailing = True
        self._glancing.start()

    def _halt(self) -> None:
        """Ends with the mail at hand. The rest stays in the queue."""
        self._retrying.stop()
        self._glancing.stop()
        self._delivery.stopping.set()
        if running := self._running:
            in_background(self.desk.window, "Afslutter mailen, der er ved at blive sendt", lambda _: wait([running]))
        self._running = None
        self.desk.is_mailing = False

    def _glance(self) -> None:
        running = self._running
        if running is None or not running.done():
            self._tell(_progress(self._delivery.round))
            return
        self._glancing.stop()
        self._running = None
        self.desk.is_mailing = False
        done = running.result()
        if self._once_more and not done.fault:
            self._begin()
            return
        report = f"{_tally(done)} {done.fault or ''}".strip()
        if isinstance(done.fault, Unreachable):
            report += " Programmet prøver igen om lidt."
            self._retrying.start()
        self.report = ""
        self._tell(report, failed=done.fault is not None)
        self.desk.mailed.emit()

    def _tell(self, report: str, *, failed: bool = False) -> None:
        if report == self.report and self.is_sending:
            return
        self.report = report
        self.failed = failed
        self.desk.say(report)
        self.moved.emit()
        if self._delivery.round.paused_until:
            self.desk.mailed.emit()  # Huskeliste catches up while there is a pause


def postman_of(desk: Desk) -> Postman:
    return desk.findChild(Postman) or Postman(desk)


def _progress(underway: Round) -> str:
    text = f"Sender mail: {danish.number(underway.sent)} sendt, {danish.number(underway.queued)} i kø."
    if until := underway.paused_until:
        text += f" Holder pause til {danish.day(until)} kl. {until:%H.%M} for at overholde grænsen."
    return f"{text} Du kan arbejde videre imens."


def _tally(done: Round) -> str:
    sentences = []
    if done.sent:
        sentences.append(f"{danish.count(done.sent, 'mail', 'mails')} er sendt.")
    if done.refused:
        sentences.append(f"{danish.number(done.refused)} blev afvist og venter nu på udskrift.")
    if done.put_off:
        sentences.append(f"{danish.number(done.put_off)} ville mailserveren ikke tage imod.")
    if done.unknown:
        sentences.append(f"Det er uvist, om {danish.number(done.unknown)} blev sendt.")
    return " ".join(sentences)
