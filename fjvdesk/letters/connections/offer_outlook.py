"""The part of an offer that looks ahead: the yearly bill, a surcharge's two ways, and the heating of today."""

from collections.abc import Iterator

from fjvdesk.billing.aconto.billed_use import told_use, told_working
from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.connections.outlook import FUEL_UNITS, FUELS, OfferOutlook, Surcharge, present_cost
from fjvdesk.billing.connections.project import PresentHeating
from fjvdesk.billing.pricing.lines import Bill, measure
from fjvdesk.core import danish
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.passages import parts
from fjvdesk.tariff.sheet import Sheet

# By whether cooling can lower the bill, and whether it can raise it.
_COOLING = {
    (True, True): " God afkøling af fjernvarmevandet kan gøre regningen mindre, og dårlig afkøling større.",
    (True, False): " God afkøling af fjernvarmevandet kan gøre regningen mindre.",
    (False, True): " Dårlig afkøling af fjernvarmevandet kan gøre regningen større.",
}


def blocks(outlook: OfferOutlook, sheet: Sheet, present: PresentHeating | None, quote: Quote) -> Iterator[Block]:
    if outlook.yearly:
        yield _yearly(outlook)
    if outlook.surcharge and quote.section == "connection":
        yield _surcharge(outlook.surcharge, sheet)
    if outlook.yearly and present:
        yield _comparison(outlook, present, quote)


def _yearly(outlook: OfferOutlook) -> Block:
    note = "Det er et skøn for et år med normalt vejr og det gældende takstblad. Du betaler for det målte forbrug."
    note += _COOLING.get((outlook.cooling_lowers, outlook.cooling_raises), "")
    if len(outlook.yearly) == 1:
        only = outlook.yearly[0]
        periods = [line.period for line in only.bill.lines if line.period]
        year = max(periods, key=lambda days: days.days, default=None)
        table = parts.bill_table(only.bill, year, "Om året inkl. moms")
        note = f"{told_working(only.use, only.bill)} {note}"
    else:
        rows = []
        for unit in outlook.yearly:
            use = measure(*told_use(unit.use, unit.bill))
            rows.append(LetterRow((unit.door or "Hovedadressen", use, danish.amount(unit.bill.total))))
        columns = (
            LetterColumn("Kundeforhold", 3),
            LetterColumn("Forbrug", 2, right=True),
            LetterColumn("Beløb, kr.", 2, right=True),
        )
        table = LetterTable(
            columns, (*rows, LetterRow(("Om året inkl. moms", "", danish.amount(outlook.total)), style="total"))
        )
    notes = [Text(note, "small")]
    if rise := outlook.rise:
        warning = (
            f"Priserne stiger {danish.long_day(rise.day)}. Et helt år med de nye priser ventes at koste "
            f"{danish.kroner(rise.total)} inkl. moms."
        )
        notes.insert(0, Text(warning))
    return Together((Heading("Forventet årlig varmeregning"), table, *notes))


def _surcharge(surcharge: Surcharge, sheet: Sheet) -> Block:
    """An area's surcharge in each way that it can be paid, with the chosen way marked."""

    def row(way: str, text: str, bill: Bill) -> LetterRow:
        working = " + ".join(line.working for line in bill.lines) + " + moms"
        marked = f"{text} (valgt i dette tilbud)" if way == surcharge.chosen else text
        return LetterRow((marked, danish.amount(bill.total)), working)

    rows = []
    if surcharge.lump_sum.lines:
        rows.append(row("lump_sum", "Engangsbeløb", surcharge.lump_sum))
    if surcharge.yearly.lines:
        until = f" til og med {danish.long_day(surcharge.until)}" if surcharge.until else ""
        rows.append(row("running", f"Om året{until}", surcharge.yearly))
    lines = (*surcharge.yearly.lines, *surcharge.lump_sum.lines)
    note = "Den betalingsform, du vælger, gælder også for senere udvidelser." if sheet.extension else ""
    for index in sheet.indexes:
        if any(line.charge in index.charges for line in lines):
            note += f" Tillægget reguleres hvert år efter {danish.in_sentence(index.text)}."
    columns = (LetterColumn("To måder at betale på", 5), LetterColumn("Inkl. moms, kr.", 2, right=True))
    name, _, _ = lines[0].text.partition(",")
    heading = Heading(f"{name} i {surcharge.zone}")
    return Together((heading, LetterTable(columns, tuple(rows)), Text(note.strip(), "small")))


def _comparison(outlook: OfferOutlook, present: PresentHeating, quote: Quote) -> Block:
    fuel, today = present_cost(present)
    saved = today - outlook.total
    working = f"{measure(present.yearly_use, FUEL_UNITS[present.fuel])} × {danish.price(present.price)} kr."
    if present.upkeep:
        working += f" = {danish.kroner(fuel)} + service {danish.kroner(present.upkeep)}"
    verdict = "Forventet besparelse om året" if saved >= 0 else "Forventet merudgift om året"
    rows = (
        LetterRow((f"{FUELS[present.fuel]} i dag", danish.amount(today)), working),
        LetterRow(("Fjernvarme", danish.amount(outlook.total))),
        LetterRow((verdict, danish.amount(abs(saved))), style="total"),
    )
    note = "Sammenligningen bygger på de oplyste tal. Udgifter til husets eget varmeanlæg er ikke med."
    if saved > 0:
        note += f" Tilslutningens pris svarer til {danish.number(quote.bill.total / saved, 1)} års besparelse."
    columns = (LetterColumn("Årlig udgift", 5), LetterColumn("Inkl. moms, kr.", 2, right=True))
    return Together((Heading("Sammenlignet med din varme i dag"), LetterTable(columns, rows), Text(note, "small")))
