"""Editing how the journal is laid out for one accounting system."""

from datetime import date
from decimal import Decimal
from typing import get_args

from fjvdesk.core.models import validated
from fjvdesk.exchange.journal_layout import CONTENTS, DateFormat, Grouping, Layout, VatForm, VoucherLine, sample
from fjvdesk.office.bookkeeping import profiles
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.tariffs.ordered_rows import OrderedRows
from fjvdesk.ui.widgets.basics import button, holding, row
from fjvdesk.ui.widgets.editors import ChoiceEditor, FlagEditor, NumberEditor, TextEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values
from fjvdesk.ui.widgets.rows_editor import Cell

_EXAMPLE = VoucherLine(
    day=date(2026, 12, 31),
    voucher=10001,
    account="1020",
    account_name="Varmeforbrug",
    text="Varmeafregning",
    amount=Decimal("-1234.50"),
    gross=False,
)
_CELLS = (
    Cell("content", "Indhold", lambda: ChoiceEditor({None: "", **CONTENTS}), required=True, stretch=3),
    Cell("title", "Overskrift", TextEditor, stretch=3),
    Cell("fixed", "Fast tekst", TextEditor, stretch=2),
)
_GROUPINGS = {
    Grouping.DAY: "Summer for hver dag",
    Grouping.MONTH: "Summer for hver måned",
    Grouping.VOUCHER: "Hver regning og betaling for sig",
}
_VAT_FORMS = {
    VatForm.LINES: "På egne linjer, og beløb uden moms",
    VatForm.CODES: "I beløbene, med momskode",
}
_VAT_HINT = (
    "Med egne linjer må kontiene ikke selv trække moms. Med momskode regner regnskabsprogrammet momsen ud, "
    "og den kan da afvige nogle øre."
)


def edit_layout(desk: Desk, key: str) -> None:
    profile = desk.read(profiles.profile_named, key)
    form = Form(_fields(), profile.layout.model_dump())

    def reset() -> None:
        form.set_values(profiles.PROFILES[key].layout.model_dump())

    def save(values: Values) -> None:
        desk.run(profiles.save_layout, key, validated(Layout, values))

    def example(values: Values) -> str:
        layout = validated(Layout, values)
        return f"En linje: {sample(layout, _EXAMPLE._replace(gross=layout.vat_form == VatForm.CODES))}"

    form.add(holding(row(button("Brug programmets opstilling", reset), None)))
    title = f"Opstilling til {profile.name}"
    FormDialog(desk.window, title, form, save, intro=profile.basis, outcome=example, width=720).open()


def _fields() -> list[Field | str]:
    dates = {date_format: _EXAMPLE.day.strftime(date_format) for date_format in get_args(DateFormat)}
    encodings = {"utf-8-sig": "UTF-8 til Excel", "utf-8": "UTF-8", "cp1252": "Windows (ANSI)"}
    return [
        Field("grouping", "Et bilag rummer", ChoiceEditor(_GROUPINGS)),
        Field("vat_form", "Momsen står", ChoiceEditor(_VAT_FORMS), hint=_VAT_HINT),
        Field("vat_code", "Kode for salgsmoms", TextEditor("Kun når momsen står i beløbene")),
        Field("no_vat_code", "Kode uden moms", TextEditor("Kan stå tom")),
        "Kolonner",
        Field("columns", "", OrderedRows(_CELLS, "Tilføj kolonne", least=1), wide=True),
        "Filen",
        Field("date_format", "Datoformat", ChoiceEditor(dates)),
        Field("delimiter", "Skilletegn", ChoiceEditor({";": "Semikolon", ",": "Komma", "\t": "Tabulator"})),
        Field("decimal_mark", "Decimaltegn", ChoiceEditor({",": "Komma", ".": "Punktum"})),
        Field("encoding", "Tegnsæt", ChoiceEditor(encodings)),
        Field("text_length", "Længste tekst", NumberEditor("tegn", whole=True), required=True),
        Field("titles", "", FlagEditor("Skriv overskrifterne i første linje")),
    ]
