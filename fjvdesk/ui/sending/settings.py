"""Indstillinger › Mail: the account that letters are mailed from, and its test message."""

from PySide6.QtWidgets import QLineEdit

from fjvdesk.core.models import validated
from fjvdesk.core.problems import Refused
from fjvdesk.office.sending import account, connecting
from fjvdesk.office.sending.account import PROVIDERS, Encryption, MailAccount
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import Role, button, confirm, holding, label, row, set_role
from fjvdesk.ui.widgets.editors import ChoiceEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.settings_page import SettingsPage

_ENCRYPTIONS = {Encryption.STARTTLS: "STARTTLS (som regel port 587)", Encryption.TLS: "TLS (som regel port 465)"}
_USUAL_PORTS = {Encryption.STARTTLS: 587, Encryption.TLS: 465}


class PasswordEditor(TextEditor):
    """Hides what is typed, and gives it exactly as it was typed."""

    def __init__(self, placeholder: str) -> None:
        super().__init__(placeholder)
        self.line.setEchoMode(QLineEdit.EchoMode.Password)

    def value(self) -> str:
        return self.line.text()


class MailPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        self.advice = label(role="muted")
        self.status = label()
        self.test = button("Send &prøvemail", self._send_test)
        self.off = button("Slå mail &fra …", self._ask_to_switch_off)
        provider = ChoiceEditor({key: preset.name for key, preset in PROVIDERS.items()})
        encryption = ChoiceEditor(_ENCRYPTIONS)
        outcome = row(self.status, self.test, self.off)
        outcome.setStretch(0, 1)
        super().__init__(
            desk,
            MailAccount,
            [
                Field("provider", "Udbyder", provider),
                self.advice,
                Field("host", "Mailserver (SMTP)", TextEditor()),
                Field("encryption", "Kryptering", encryption),
                Field("port", "Port", NumberEditor(whole=True), required=True),
                Field("sender", "Afsenderadresse", TextEditor()),
                Field("user", "Brugernavn", TextEditor("som regel e-mailadressen")),
                Field("password", "Adgangskode", PasswordEditor("gemmes kun i denne computers nøglering")),
                Field("per_minute", "Højst pr. minut", NumberEditor("mails", whole=True), required=True),
                Field("per_hour", "Højst pr. time", NumberEditor("mails", whole=True), required=True),
                Field("per_day", "Højst pr. døgn", NumberEditor("mails", whole=True), required=True),
                Field("receiver", "Prøvemail til", TextEditor()),
            ],
        )
        if layout := self.layout():
            layout.addWidget(holding(outcome))
        provider.changed.connect(self._fill_in_provider)
        encryption.changed.connect(self._follow_encryption)
        self._show_state()

    def shown(self) -> Values:
        return super().shown() | {"receiver": self.desk.read(Books.settings, Utility).email}

    def edited(self) -> MailAccount:
        """The account as typed. A password is stored only by a test message that has gone through."""
        typed = self._typed()
        if self.form.value("password"):
            raise Refused("Klik på »Send prøvemail«, så bliver adgangskoden afprøvet og gemt.", field="password")
        return typed

    def _typed(self) -> MailAccount:
        values = self.form.values()
        return validated(MailAccount, {key: values[key] for key in MailAccount.model_fields})

    def _fill_in_provider(self) -> None:
        preset = PROVIDERS[self.form.value("provider")]
        limits = {"per_minute": preset.per_minute, "per_hour": preset.per_hour, "per_day": preset.per_day}
        self.form.set_values({"host": preset.host, "encryption": Encryption.STARTTLS, "port": 587, **limits})
        self.advice.setText(preset.advice)

    def _follow_encryption(self) -> None:
        if self.form.value("port") in _USUAL_PORTS.values():
            self.form.set_values({"port": _USUAL_PORTS[self.form.value("encryption")]})

    def _send_test(self) -> None:
        password = self.form.value("password")
        receiver = self.form.value("receiver")
        try:
            typed = self._typed()
            self.desk.work("Sender prøvemail", lambda office: connecting.send_test(office, typed, password, receiver))
        except Refused as refused:
            unplaced = self.form.show_problems(refused.problems, focus=True)
            self._say("\n".join(map(str, unplaced)) or "Prøvemailen er ikke sendt.", "bad")
            return
        self.form.set_values({"password": ""})
        self._show_state()
        self._say(f"Prøvemailen er sendt til {receiver}, og opsætningen er gemt. Se efter, at den kommer frem.", "good")

    def _ask_to_switch_off(self) -> None:
        def switch_off() -> None:
            self.desk.run(connecting.switch_off)
            self.form.set_values(MailAccount().model_dump())
            self._show_state()

        confirm(self, "Slå mail fra? Opsætningen og adgangskoden bliver slettet.", "Slå fra", switch_off)

    def _show_state(self) -> None:
        is_demo = self.desk.read(account.is_demo)
        self.advice.setText(PROVIDERS[self.form.value("provider")].advice)
        self.test.setEnabled(not is_demo)
        self.off.setVisible(bool(self.desk.read(Books.settings, MailAccount).host))
        if is_demo:
            self._say(account.IN_A_DEMO, "muted")
        elif self.desk.read(account.obstacle):
            self._say("Programmet sender ingen breve på mail, før en prøvemail er gået igennem.", "muted")
        else:
            self._say(
                "Mail er sat op og afprøvet. Retter du server eller konto, skal du sende en ny prøvemail.", "good"
            )

    def _say(self, text: str, role: Role) -> None:
        self.status.setText(text)
        set_role(self.status, role)
