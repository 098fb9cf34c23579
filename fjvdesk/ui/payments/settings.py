"""Indstillinger › Bogføring and Netbank: what Betalingsservice does, the ledger's accounts, and the utility's bank."""

from fjvdesk.core.problems import Refused
from fjvdesk.exchange.bank.transfers import PROFILES
from fjvdesk.office.ledger.bookkeeping import LEDGER_ACCOUNTS, Agreement, Bookkeeping
from fjvdesk.office.payments.payout_file import Netbank
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Values
from fjvdesk.ui.widgets.settings_page import SettingsPage

_AGREEMENTS = {
    None: "Ikke oplyst",
    Agreement.BASIS: "Basis: kun træk hos tilmeldte kunder",
    Agreement.TOTAL: "Total: også indbetalingskort til de øvrige",
}


def agreement_field(*, required: bool = False) -> Field:
    hint = "Det står i værkets aftale med Betalingsservice, om den er med eller uden indbetalingskort."
    return Field("agreement", "Værkets aftale", ChoiceEditor(_AGREEMENTS), required=required, hint=hint)


class BookkeepingPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        items: list[Field | str] = [
            "Betalingsservice",
            agreement_field(),
            Field(
                "collect_from_all",
                "",
                FlagEditor("Opkræv også kunder uden aftale"),
                hint="Kræver Total. De får så kort fra Betalingsservice i stedet for værkets eget på raterne.",
                wide=True,
            ),
            Field(
                "pay_out_by_mandate",
                "",
                FlagEditor("Udbetal tilgodehavender via Betalingsservice"),
                hint="Det kræver, at værket har aftalt det med Betalingsservice.",
                wide=True,
            ),
            "Konti i værkets regnskab",
        ]
        for account, (number, name) in LEDGER_ACCOUNTS.items():
            items.append(Field(account, name, TextEditor(f"{number} (eksempel)")))
        super().__init__(desk, Bookkeeping, items)

    def shown(self) -> Values:
        values = super().shown()
        return {**values, **values["numbers"]}

    def edited(self) -> Settings:
        values = self.form.values()
        before = self.desk.read(Books.settings, Bookkeeping)
        is_as_before = before.collect_from_all and before.agreement is None and values["agreement"] is None
        if values["collect_from_all"] and values["agreement"] != Agreement.TOTAL and not is_as_before:
            message = "Betalingsservice sender kun indbetalingskort med aftalen Total. Vælg den, eller fjern fluebenet."
            raise Refused(message, field="collect_from_all")
        numbers = {}
        for account in LEDGER_ACCOUNTS:
            number = values.pop(account)
            if number:
                numbers[account] = number
        return self.before.changed(**values, numbers=numbers)


class NetbankPage(SettingsPage):
    def __init__(self, desk: Desk) -> None:
        banks = {None: "Ingen: Udbetalinger tastes efter listen"} | {bank: PROFILES[bank].name for bank in PROFILES}
        intro = (
            "Udbetalinger kan gemmes som en fil, der indlæses i netbanken (ISO 20022, pain.001). Pengene tages fra "
            "kontoen under Værket. Filen er ikke prøvet hos nogen bank, så prøv først med én udbetaling."
        )
        central = "De fleste andre banker bruger Bankdata, BEC eller SDC. Spørg banken, hvilken."
        fields = [
            Field("bank", "Bank eller bankcentral", ChoiceEditor(banks), hint=central),
            Field("bic", "BIC (SWIFT)", TextEditor("8 eller 11 tegn")),
            Field("sender_id", "Afsender-id", TextEditor("Oplyses af banken")),
            Field("agreement", "Aftalenummer", TextEditor("Oplyses af banken")),
        ]
        super().__init__(desk, Netbank, [label(intro, "muted"), *fields])
        self.form.changed.connect(self._show_needed)
        self._show_needed()

    def _show_needed(self) -> None:
        profile = PROFILES.get(self.form.value("bank"))
        self.form.show_field("bic", profile is not None)
        self.form.show_field("sender_id", profile is not None and not profile.knows_sender_by_cvr)
        self.form.show_field("agreement", profile is not None and profile.needs_agreement)
