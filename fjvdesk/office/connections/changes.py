"""Later changes to a connected property: more area, a measured peak, and reduced capacity."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.connections.offer import ExtensionJob, Quote, price_extension
from fjvdesk.billing.pricing.facts import Facts
from fjvdesk.billing.pricing.lines import Bill
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.connections.offer import area_blocks
from fjvdesk.letters.model.document import Document
from fjvdesk.office.ledger import documents, invoices
from fjvdesk.office.ledger.numbers import last_number
from fjvdesk.office.register import areas
from fjvdesk.office.register.fees import payer_on
from fjvdesk.office.register.heading import ownerships
from fjvdesk.office.register.paid_area import paid_m2, standing_extensions
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.connections import ExtensionInvoice
from fjvdesk.store.tables.register import Installation
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class OnFile:
    """An installation's premises as the register has them, and the area that a contribution is paid for."""

    sheet: Sheet
    premises: Premises  # on the day asked for, or else the latest
    paid_m2: Decimal | None  # with none recorded, the first area on file counts as paid for
    unpaid_since: date | None = None  # the day on which the area on file outgrew that


@dataclass(frozen=True)
class PremisesChange:
    day: date
    premises: Premises
    paid_m2: Decimal | None = None  # none: as on file
    reason: str = "udvidelse"


def on_file(books: Books, installation_id: int, day: date | None = None) -> OnFile:
    sheet = books.tariff.nearest(books.today)
    stages = areas.stages(books, installation_id)
    first_paid = books.get(Installation, installation_id).paid_m2
    if first_paid is None:
        all_areas = known_areas(sheet, [stage.premises for stage in stages])
        first_paid = all_areas[0] if all_areas else None
    extensions = standing_extensions(books, [installation_id]).get(installation_id, [])
    paid = paid_m2(first_paid, extensions)
    begun = [stage.premises for stage in stages if day is None or stage.period.first <= day]
    unpaid_since = None
    if stages and paid is not None:
        latest = stages[-1]
        if any(m2 > paid for m2 in known_areas(sheet, [latest.premises])):
            unpaid_since = max(latest.first_day, books.tariff.sheets[0].period.first)
    return OnFile(sheet=sheet, premises=begun[-1] if begun else Premises(), paid_m2=paid, unpaid_since=unpaid_since)


def known_areas(sheet: Sheet, stages: Sequence[Premises]) -> list[Decimal]:
    """The area of each stage by the sheet's rule. A stage whose area cannot be worked out is left out."""
    calculated = [Facts(sheet, premises).area_if_known() for premises in stages]
    return [area.m2 for area in calculated if area]


def price_change(books: Books, installation_id: int, change: PremisesChange) -> Quote:
    """The contribution for the area beyond what is paid for. From 130 to 150 m² costs 20 m²; less gives no refund.

    A change that lies before later ones also raises those, so it is priced on the largest area that it leads to.
    """
    before = on_file(books, installation_id, change.day)
    if (change.premises.zone, change.premises.zone_payment) != (before.premises.zone, before.premises.zone_payment):
        raise Refused("Tillægget for en udvidelse betales på samme måde som det oprindelige.", field="zone_payment")
    sheet = books.tariff.nearest(change.day)
    if not sheet.extension:
        return Quote(Bill(), Facts(sheet, change.premises).area_if_known(), section="extension")
    paid = before.paid_m2 if change.paid_m2 is None else change.paid_m2
    if paid is None:
        raise Refused("Skriv det areal, der allerede er betalt bidrag for.", field="paid_m2")
    later = _carried_forward(books, installation_id, change.day, change.premises)
    largest = max((change.premises, *later.values()), key=lambda premises: known_areas(sheet, [premises]))
    return price_extension(books.tariff, largest, ExtensionJob(date=change.day, paid_m2=paid))


def record_change(books: Books, installation_id: int, change: PremisesChange) -> Document | None:
    """Enters the change, which the yearly charges then follow. Gives the invoice for any further contribution."""
    before = on_file(books, installation_id, change.day)
    quote = price_change(books, installation_id, change)
    paid = before.paid_m2 if change.paid_m2 is None else change.paid_m2
    installation = books.get(Installation, installation_id)
    if change.premises.model_dump() != before.premises.model_dump():
        _change_from(books, installation_id, change.day, change.premises)
    elif quote.bill.total <= 0 and paid == before.paid_m2:
        raise Refused("Intet er ændret. Skriv de nye arealer.", field="parts")
    if paid is not None and paid != before.paid_m2:
        _set_paid(books, installation, paid)
    if quote.bill.total <= 0:
        return None
    text = f"Bidrag efter {change.reason} pr. {danish.long_day(change.day)}."
    if paid is not None:
        text += f" Der er tidligere betalt for {danish.number(paid)} m²."
    payer = _liable(books, installation, change.day)
    filing = invoices.draft_invoice(books, payer, installation_id, quote.bill.lines, change.day, text)
    letter = replace(filing.document, blocks=(*filing.document.blocks, *area_blocks(quote)))
    issued = documents.issue(books, replace(filing, document=letter))
    if paid is not None and quote.area:
        number = last_number(books)
        books.add(ExtensionInvoice(number=number, installation_id=installation_id, from_m2=paid, to_m2=quote.area.m2))
        books.log(f"Bidrag er faktureret op til {danish.number(quote.area.m2)} m²", installation_id=installation_id)
    return issued


def measured_peak(
    books: Books, installation_id: int, day: date, kw: Decimal, paid_m2: Decimal | None = None
) -> PremisesChange:
    """The change that a peak above the stated one comes to."""
    premises, stated = _by_capacity(books, installation_id, day)
    if kw <= stated:
        raise Refused(f"Det er ikke over de {danish.number(stated)} kW, som kunden har oplyst.", field="kw")
    raised = premises.changed(capacity_kw=kw, reduced_capacity_kw=None)
    return PremisesChange(day, raised, paid_m2, f"en målt effekt på {danish.number(kw)} kW")


def reduction_conditions(books: Books, installation_id: int) -> tuple[str, ...]:
    """What the sheet demands for a reduced capacity. Refuses premises that are not priced by capacity."""
    _by_capacity(books, installation_id)
    rule = books.tariff.nearest(books.today).area
    return rule.capacity.reduction_conditions if rule and rule.capacity else ()


def reduce_capacity(books: Books, installation_id: int, day: date, kw: Decimal | None, met: Collection[int]) -> None:
    """Lowers the capacity to `kw`, or ends a reduction without it. `met` are the positions of the conditions met."""
    premises, stated = _by_capacity(books, installation_id, day)
    if kw is None and premises.reduced_capacity_kw is None:
        raise Refused("Skriv den nedsatte effekt.", field="kw")
    if kw is not None and kw >= stated:
        raise Refused(f"Den nedsatte effekt skal være under {danish.number(stated)} kW.", field="kw")
    conditions = reduction_conditions(books, installation_id)
    unmet = [text for position, text in enumerate(conditions) if position not in met]
    if kw is not None and unmet:
        raise Refused("Alle betingelser skal være opfyldt. Der mangler:", *unmet)
    _change_from(books, installation_id, day, premises.changed(reduced_capacity_kw=kw))
    if kw is None:
        told = "Nedsat effekt ophørt"
    else:
        told = f"Effekt nedsat til {danish.number(kw)} kW, alle betingelser opfyldt,"
    books.log(f"{told} fra {danish.day(day)}", installation_id=installation_id)


def _change_from(books: Books, installation_id: int, day: date, premises: Premises) -> None:
    """Enters the premises from that day. The change joins one of the same day, and goes on through later ones."""
    later = _carried_forward(books, installation_id, day, premises)
    same_day = [stage for stage in areas.stages(books, installation_id)[1:] if stage.first_day == day]
    if same_day:
        areas.mend_stage(books, same_day[0].id, premises)
    else:
        areas.change_premises(books, installation_id, premises, day)
    for stage_id, changed in later.items():
        areas.mend_stage(books, stage_id, changed)


def _carried_forward(books: Books, installation_id: int, day: date, premises: Premises) -> dict[int, Premises]:
    """The later stages as a change leaves them, by id. Each new fact holds until a stage that gave it another value."""
    before = dict(on_file(books, installation_id, day).premises)
    new_facts = {name: value for name, value in premises if value != before[name]}
    carried = {}
    for stage in areas.stages(books, installation_id):
        if stage.period.first <= day:
            continue
        its_own = dict(stage.premises)
        new_facts = {name: value for name, value in new_facts.items() if its_own[name] == before[name]}
        if new_facts:
            carried[stage.id] = stage.premises.changed(**new_facts)
    return carried


def _set_paid(books: Books, installation: Installation, m2: Decimal) -> None:
    """Takes the office's word for the area that is paid for. That cannot undo an invoice."""
    invoices = standing_extensions(books, [installation.id]).get(installation.id, [])
    if paid_m2(m2, invoices) != m2:
        last = invoices[-1]
        raise Refused(
            f"Faktura {last.number} dækker arealet op til {danish.number(last.to_m2)} m². "
            "Kreditér den, hvis den er forkert.",
            field="paid_m2",
        )
    installation.paid_m2 = m2
    books.log(f"Bidrag er betalt for {danish.number(m2)} m²", installation_id=installation.id)


def _by_capacity(books: Books, installation_id: int, day: date | None = None) -> tuple[Premises, Decimal]:
    """The premises on that day, with their stated capacity."""
    filed = on_file(books, installation_id, day)
    premises = filed.premises
    if not (filed.sheet.area and filed.sheet.area.capacity):
        raise Refused("Takstbladet beregner ikke areal efter effekt.")
    if premises.area_method == "all_capacity":
        by_capacity = True
    elif premises.area_method == "all_dwelling":
        by_capacity = False
    else:
        by_capacity = bool(premises.business_area)
    if premises.capacity_kw is None or premises.agreed_m2 is not None or not by_capacity:
        raise Refused("Det gælder kun bygningsdele, der ikke er bolig, og som afregnes efter effekt.")
    return premises, premises.capacity_kw


def _liable(books: Books, installation: Installation, day: date) -> int:
    """Who pays a contribution: the owner, or the payer where no owner is on file."""
    for ownership in ownerships(books, installation.property_id):
        if day in ownership.period:
            return ownership.customer_id
    payer_id = payer_on(books, installation.id, day)
    if payer_id is None:
        raise Refused(f"Ejendommen har hverken ejer eller beboer {danish.day(day)}. Registrér ejeren først.")
    return payer_id
