"""Later changes to a connected property: more area, a measured peak, and reduced capacity."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.billing.facts import Facts
from fjvdesk.billing.lines import Bill
from fjvdesk.billing.offer import ExtensionJob, Quote, price_extension
from fjvdesk.billing.premises import Premises
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.letters.document import Document
from fjvdesk.letters.offer import area_blocks
from fjvdesk.office import documents, invoices
from fjvdesk.office.books import Books
from fjvdesk.office.register import areas
from fjvdesk.office.register.fees import payer_on
from fjvdesk.office.register.heading import ownerships
from fjvdesk.store.tables.register import Installation
from fjvdesk.tariff.sheet import Sheet


@dataclass(frozen=True)
class OnFile:
    sheet: Sheet
    premises: Premises  # the latest
    paid_m2: Decimal | None  # as recorded, or else the largest area that is on file


@dataclass(frozen=True)
class Change:
    day: date
    premises: Premises
    paid_m2: Decimal | None = None  # none: as on file
    reason: str = "udvidelse"


def on_file(books: Books, installation_id: int) -> OnFile:
    sheet, held = books.tariff.nearest(books.today), [each.premises for each in areas.stages(books, installation_id)]
    paid = books.get(Installation, installation_id).paid_m2
    if paid is None:
        paid = max((area.m2 for each in held if (area := Facts(sheet, each).area_if_known())), default=None)
    return OnFile(sheet, held[-1] if held else Premises(), paid)


def price_change(books: Books, installation_id: int, change: Change) -> Quote:
    """Only area beyond what is paid for costs anything, and nothing is paid back."""
    before = on_file(books, installation_id)
    if (change.premises.zone, change.premises.zone_payment) != (before.premises.zone, before.premises.zone_payment):
        raise Refused("Tillægget for en udvidelse betales på samme måde som det oprindelige.", field="zone_payment")
    sheet = books.tariff.nearest(change.day)
    if not sheet.extension:
        return Quote(Bill(), Facts(sheet, change.premises).area_if_known(), section="extension")
    if (paid := before.paid_m2 if change.paid_m2 is None else change.paid_m2) is None:
        raise Refused("Skriv det areal, der allerede er betalt bidrag for.", field="paid_m2")
    return price_extension(books.tariff, change.premises, ExtensionJob(date=change.day, paid_m2=paid))


def record_change(books: Books, installation_id: int, change: Change) -> Document | None:
    """The yearly charges follow from that day. Gives the invoice for any supplementary contribution."""
    before, quote = on_file(books, installation_id), price_change(books, installation_id, change)
    paid = before.paid_m2 if change.paid_m2 is None else change.paid_m2
    if change.premises.model_dump() != before.premises.model_dump():
        areas.change_premises(books, installation_id, change.premises, change.day)
    elif quote.bill.total <= 0 and paid == before.paid_m2:
        raise Refused("Intet er ændret. Skriv de nye arealer.", field="parts")
    installation = books.get(Installation, installation_id)
    installation.paid_m2 = max(
        (m2 for m2 in (paid, quote.area.m2 if quote.area else None) if m2 is not None), default=None
    )
    if installation.paid_m2 is not None:
        books.log(f"Bidrag er betalt for {danish.number(installation.paid_m2)} m²", installation_id=installation_id)
    if quote.bill.total <= 0:
        return None
    text = f"Bidrag efter {change.reason} pr. {danish.long_day(change.day)}."
    text += f" Der er tidligere betalt for {danish.number(paid)} m²." if paid is not None else ""
    payer = _liable(books, installation, change.day)
    filing = invoices.draft_invoice(books, payer, installation_id, quote.bill.lines, change.day, text)
    letter = replace(filing.document, blocks=(*filing.document.blocks, *area_blocks(quote)))
    return documents.issue(books, replace(filing, document=letter))


def measured_peak(books: Books, installation_id: int, day: date, kw: Decimal, paid_m2: Decimal | None = None) -> Change:
    """The change that a peak above the stated one comes to."""
    premises, stated = _by_capacity(books, installation_id)
    if kw <= stated:
        raise Refused(f"Det er ikke over de {danish.number(stated)} kW, som kunden har oplyst.", field="kw")
    raised = premises.changed(capacity_kw=kw, reduced_capacity_kw=None)
    return Change(day, raised, paid_m2, f"en målt effekt på {danish.number(kw)} kW")


def reduction_conditions(books: Books, installation_id: int) -> tuple[str, ...]:
    _by_capacity(books, installation_id)
    rule = books.tariff.nearest(books.today).area
    return rule.capacity.reduction_conditions if rule and rule.capacity else ()


def reduce_capacity(books: Books, installation_id: int, day: date, kw: Decimal | None, met: Collection[int]) -> None:
    """`met` holds the positions of the sheet's conditions that are met. Without `kw`, a reduction ends."""
    premises, stated = _by_capacity(books, installation_id)
    if kw is None and premises.reduced_capacity_kw is None:
        raise Refused("Skriv den nedsatte effekt.", field="kw")
    if kw is not None and kw >= stated:
        raise Refused(f"Den nedsatte effekt skal være under {danish.number(stated)} kW.", field="kw")
    unmet = [text for at, text in enumerate(reduction_conditions(books, installation_id)) if at not in met]
    if kw is not None and unmet:
        raise Refused("Alle betingelser skal være opfyldt. Der mangler:", *unmet)
    areas.change_premises(books, installation_id, premises.changed(reduced_capacity_kw=kw), day)
    told = (
        "Nedsat effekt ophørt" if kw is None else f"Effekt nedsat til {danish.number(kw)} kW, alle betingelser opfyldt,"
    )
    books.log(f"{told} fra {danish.day(day)}", installation_id=installation_id)


def _by_capacity(books: Books, installation_id: int) -> tuple[Premises, Decimal]:
    """With the stated capacity."""
    held = on_file(books, installation_id)
    premises = held.premises
    if not (held.sheet.area and held.sheet.area.capacity):
        raise Refused("Takstbladet beregner ikke areal efter effekt.")
    by_capacity = {"all_capacity": True, "all_dwelling": False}.get(premises.area_method, premises.business_area)
    if premises.capacity_kw is None or premises.agreed_m2 is not None or not by_capacity:
        raise Refused("Det gælder kun bygningsdele, der ikke er bolig, og som afregnes efter effekt.")
    return premises, premises.capacity_kw


def _liable(books: Books, installation: Installation, day: date) -> int:
    """A contribution is the owner's, and the payer's where no owner is on file."""
    owner = next((row.customer_id for row in ownerships(books, installation.property_id) if day in row.period), None)
    if (found := owner or payer_on(books, installation.id, day)) is None:
        raise Refused(f"Ejendommen har hverken ejer eller beboer {danish.day(day)}. Registrér ejeren først.")
    return found
