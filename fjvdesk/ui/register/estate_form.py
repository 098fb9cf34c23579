"""The forms that open or mend an estate, and that close it."""

from collections.abc import Callable
from dataclasses import asdict

from fjvdesk.billing.receivables.holds import ESTATES, REASON_NAMES, HoldReason
from fjvdesk.core import danish
from fjvdesk.core.periods import DAY
from fjvdesk.letters.model.document import Document
from fjvdesk.office.moves import estates
from fjvdesk.office.moves.estate_standing import EstateStanding
from fjvdesk.office.moves.estates import Contact, EstateTerms, NextPayer, Prospect
from fjvdesk.office.register import people
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.people import Who
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.widgets.editors import ChoiceEditor, DayEditor, FlagEditor, PickEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.preview import preview

_NEW_CUSTOMER = "new"
_NEXT_PAYERS = {
    NextPayer.ESTATE: "Boet, på sit eget kundenummer",
    _NEW_CUSTOMER: "En ny kunde, fx ægtefællen",
    NextPayer.SUCCESSOR: "En kunde, vi har i forvejen",
    NextPayer.OWNER: "Ejeren",
}
_LABELS = {
    HoldReason.ESTATE: {"last_day": "Dødsdag", "care_of": "Bobestyrer eller arving"},
    HoldReason.BANKRUPTCY: {"last_day": "Dekretdag", "care_of": "Kurator"},
}


def ask_terms(desk: Desk, customer_id: int, then: Callable[[list[str]], object]) -> None:
    """Opens the customer's estate, or mends the one on file. `then` gets the notes for the office."""
    prospect = desk.read(estates.prospect, customer_id)
    form = Form(_fields(desk), _start_values(prospect))

    def follow() -> None:
        for key, text in _LABELS[form.value("kind")].items():
            form.rename(key, text)
        payer = form.value("next_payer") if prospect.has_days else None
        form.show_field("next_payer", prospect.has_days)
        form.show_field("name", payer == _NEW_CUSTOMER)
        form.show_field("customer_id", payer == NextPayer.SUCCESSOR)
        form.show_field("takes_ownership", prospect.owns and payer in (_NEW_CUSTOMER, NextPayer.SUCCESSOR))

    def submit(values: Values) -> list[str]:
        operation = estates.mend_estate if prospect.terms else estates.open_estate
        return desk.run(operation, customer_id, _terms(values))

    form.fields["kind"].editor.changed.connect(follow)
    form.fields["next_payer"].editor.changed.connect(follow)
    follow()
    FormDialog(
        desk.window,
        "Ret boet" if prospect.terms else "Dødsbo eller konkurs",
        form,
        submit,
        verb="Gem" if prospect.terms else "Registrér boet",
        outcome=lambda values: _outcome(prospect, values),
        then=then,
        width=660,
    ).open()
    form.fields["last_day"].editor.setFocus()


def ask_closing(desk: Desk, estate: EstateStanding) -> None:
    """Asks what becomes of the rest: a debt may be written off, and a credit needs the estate's own account."""
    claim = estate.claim
    owed = claim.amount + claim.later
    fields = []
    intro = "Kontoen går lige op. Berostillelsen ophæves."
    if owed:
        intro = f"Boet skylder {danish.kroner(owed)} Bogfør først det, boet har betalt, som en indbetaling."
        fields = [Field("write_off", "", FlagEditor("Afskriv resten"))]
    elif claim.credit:
        intro = f"Boet har {danish.kroner(claim.credit)} til gode. Brug den konto, som boet selv har oplyst."
        fields = [
            Field("registration", "Reg.nr.", TextEditor(), required=True),
            Field("number", "Kontonr.", TextEditor(), required=True),
        ]

    def outcome(values: Values) -> str:
        if claim.credit:
            return "Boet får et brev om beløbet, som kommer på listen under Betalinger › Udbetalinger."
        if values.get("write_off"):
            return f"{danish.kroner(owed)} afskrives som tab."
        return "Resten opkræves, og der kan rykkes og beregnes renter igen." if owed else ""

    def submit(values: Values) -> list[Document]:
        account = (values["registration"], values["number"]) if claim.credit else None
        write_off = values.get("write_off", False)
        return desk.run(estates.close_estate, estate.customer.id, write_off=write_off, bank_account=account)

    form = Form(fields, {"write_off": estate.kind is HoldReason.BANKRUPTCY})
    FormDialog(
        desk.window,
        "Afslut boet",
        form,
        submit,
        verb="Afslut boet",
        intro=intro,
        outcome=outcome,
        then=lambda letters: letters and preview(desk, *letters),
    ).open()


def _fields(desk: Desk) -> list[Field | str]:
    return [
        Field("kind", "Slags", ChoiceEditor({kind: REASON_NAMES[kind] for kind in ESTATES})),
        Field("last_day", "Dødsdag", DayEditor(), required=True, hint="Skæringsdagen. Kravet gøres op til og med den."),
        Field("next_payer", "Derefter betaler", ChoiceEditor(_NEXT_PAYERS)),
        Field("name", "Navn", TextEditor(), required=True),
        Field("customer_id", "Find kunde", PickEditor(desk.read(people.customer_choices)), required=True),
        Field("takes_ownership", "", FlagEditor("Bliver også ejer")),
        "Breve til boet",
        Field("care_of", "Bobestyrer eller arving", TextEditor()),
        Field("attention", "Att.", TextEditor()),
        Field("address", "Adresse", TextEditor("tomt: ejendommens adresse, til du kender boets")),
        Field("postcode", "Postnr.", TextEditor()),
        Field("town", "By", TextEditor()),
        Field("country", "Land", TextEditor("Danmark")),
        Field("phone", "Telefon", TextEditor()),
        Field("email", "E-mail", TextEditor()),
        Field("reference", "Sagsnr.", TextEditor("står på brevene")),
    ]


def _start_values(prospect: Prospect) -> Values:
    terms = prospect.terms
    if terms is None:
        kind = HoldReason.ESTATE if prospect.is_private else HoldReason.BANKRUPTCY
        return {"kind": kind, "name": prospect.second_name, **asdict(prospect.contact)}
    return {
        "kind": terms.kind,
        "last_day": terms.last_day,
        "next_payer": terms.next_payer,
        "name": prospect.second_name,
        "customer_id": terms.successor,
        "takes_ownership": terms.takes_ownership,
        **asdict(terms.contact),
    }


def _terms(values: Values) -> EstateTerms:
    payer = values.get("next_payer", NextPayer.ESTATE)
    successor: Who | None = values.get("customer_id")
    if payer == _NEW_CUSTOMER:
        successor = CustomerDetails(values["name"])
        payer = NextPayer.SUCCESSOR
    return EstateTerms(
        kind=values["kind"],
        last_day=values["last_day"],
        contact=Contact(**{key: values[key] for key in vars(Contact())}),
        next_payer=payer,
        successor=successor,
        takes_ownership=values.get("takes_ownership", False),
    )


def _outcome(prospect: Prospect, values: Values) -> str:
    day = values["last_day"]
    text = f"Kontoen for {prospect.name} gøres op til og med {danish.day(day)}."
    if prospect.has_days:
        text += f" Rater fra {danish.day(day + DAY)} krediteres."
    if prospect.terms is None:
        text += " Rykkere, renter, Betalingsservice og udbetalinger standser, og bankkontoen fjernes."
    return text
