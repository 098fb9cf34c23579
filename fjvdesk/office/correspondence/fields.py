"""The merge fields of a free letter, and their values for each addressee. A value that is not known is empty."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from sqlmodel import col, select

from fjvdesk.billing.pricing.lines import measure
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO
from fjvdesk.office.budget.outlook import YearOutlook, measured_year, outlooks
from fjvdesk.office.correspondence.audiences import Addressee
from fjvdesk.office.ledger import accounts
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply import parties
from fjvdesk.store.bulk import among, grouped
from fjvdesk.store.tables.metering import StoredMeter

Values = dict[str, str]


class About(StrEnum):
    """What a field tells of, as the menu of fields names it."""

    CUSTOMER = "Kunden"
    INSTALLATION = "Installationen"
    YEAR = "Årets forbrug"
    UTILITY = "Værket"


@dataclass(frozen=True)
class MergeField:
    about: About
    meaning: str


FIELDS = {
    "navn": MergeField(About.CUSTOMER, "Kundens navn eller navne"),
    "kundenr": MergeField(About.CUSTOMER, "Kundenummeret"),
    "telefon": MergeField(About.CUSTOMER, "Kundens telefonnummer"),
    "e-mail": MergeField(About.CUSTOMER, "Kundens e-mailadresse"),
    "saldo": MergeField(About.CUSTOMER, "Alt ubetalt; negativt er et tilgodehavende"),
    "adresse": MergeField(About.INSTALLATION, "Den forsynede vej, nummer og dør"),
    "by": MergeField(About.INSTALLATION, "Postnummer og by"),
    "installationsnr": MergeField(About.INSTALLATION, "Installationsnummeret"),
    "målernr": MergeField(About.INSTALLATION, "Den måler, der sidder nu"),
    "årsforbrug": MergeField(About.YEAR, "Det forbrug, året ser ud til at ende på"),
    "årsudgift": MergeField(About.YEAR, "Det, året ser ud til at koste med moms"),
    "returtemperatur": MergeField(About.YEAR, "Årets gennemsnit"),
    "afkøling": MergeField(About.YEAR, "Årets gennemsnit"),
    "afkølingens pris": MergeField(About.YEAR, "En hel sætning om tillæg eller fradrag"),
    "værk": MergeField(About.UTILITY, "Værkets navn"),
    "værkets telefon": MergeField(About.UTILITY, "Værkets telefonnummer"),
    "værkets e-mail": MergeField(About.UTILITY, "Værkets e-mailadresse"),
    "dato": MergeField(About.UTILITY, "Brevets dato"),
}


def subjects(names: Collection[str]) -> set[About]:
    """What the known fields among these names tell of."""
    return {FIELDS[name].about for name in names if name in FIELDS}


def values_for(books: Books, addressees: Sequence[Addressee], names: Collection[str]) -> list[Values]:
    """Each addressee's values. Only the subjects of the named fields are looked up, as a forecast takes time."""
    loaders: dict[About, Callable[[Books, Sequence[Addressee]], list[Values]]] = {
        About.CUSTOMER: _of_customers,
        About.INSTALLATION: _of_installations,
        About.YEAR: _of_years,
        About.UTILITY: _of_utility,
    }
    all_values: list[Values] = [{} for _ in addressees]
    for about in subjects(names):
        for values, more in zip(all_values, loaders[about](books, addressees), strict=True):
            values.update(more)
    return all_values


def _of_customers(books: Books, addressees: Sequence[Addressee]) -> list[Values]:
    customers = parties.customers_to_read(books, {addressee.customer_id for addressee in addressees})
    balances = accounts.balances(books)
    all_values = []
    for addressee in addressees:
        customer = customers[addressee.customer_id]
        names = [name for name in (customer.name, customer.second_name) if name]
        values = {
            "navn": danish.listing(names),
            "kundenr": customer.number,
            "telefon": customer.phone,
            "e-mail": customer.email,
            "saldo": danish.kroner(balances.get(customer.id, ZERO)),
        }
        all_values.append(values)
    return all_values


def _of_installations(books: Books, addressees: Sequence[Addressee]) -> list[Values]:
    query = select(StoredMeter.installation_id, StoredMeter.number).where(
        among(StoredMeter.installation_id, _installation_ids(addressees)), col(StoredMeter.removed).is_(None)
    )
    meters = grouped(books.session.exec(query), lambda row: row[0])
    all_values: list[Values] = []
    for addressee in addressees:
        site = addressee.site
        if site is None:
            all_values.append({})
            continue
        values = {
            "adresse": site.street,
            "by": f"{site.postcode} {site.town}",
            "installationsnr": site.number,
            "målernr": danish.listing([number for _, number in meters.get(site.id, ())]),
        }
        all_values.append(values)
    return all_values


def _of_years(books: Books, addressees: Sequence[Addressee]) -> list[Values]:
    """Only the customer who pays has these values, so an owner is not told a tenant's use."""
    rows = outlooks(books, measured_year(books), _installation_ids(addressees)).rows
    by_key: dict[tuple[int, int | None], Values] = {(row.customer_id, row.site.id): _of_year(row) for row in rows}
    return [by_key.get(addressee.key, {}) for addressee in addressees]


def _of_year(outlook: YearOutlook) -> Values:
    if outlook.kwh is None or outlook.total is None:
        return {}
    use = measure(outlook.kwh, "kWh") if outlook.water is None else measure(outlook.water, "m³")
    return {
        "årsforbrug": use,
        "årsudgift": f"{danish.number(outlook.total, 0)} kr.",
        "returtemperatur": _degrees(outlook.returned),
        "afkøling": _degrees(outlook.cooling),
        "afkølingens pris": _price_of_cooling(outlook),
    }


def _degrees(mean: Decimal | None) -> str:
    return "" if mean is None else f"{danish.number(mean, 1)} °C"


def _price_of_cooling(outlook: YearOutlook) -> str:
    if outlook.motivation is None:
        return "God afkøling holder varmeprisen nede for alle." if outlook.cooling is not None else ""
    if not outlook.motivation:
        return "Som det ser ud nu, giver det dig hverken tillæg eller fradrag."
    kind = "tillæg" if outlook.motivation > 0 else "fradrag"
    amount = danish.number(abs(outlook.motivation), 0)
    return f"Som det ser ud nu, giver det dig et {kind} på ca. {amount} kr. inkl. moms for varmeåret."


def _of_utility(books: Books, addressees: Sequence[Addressee]) -> list[Values]:
    utility = books.settings(Utility)
    values = {
        "værk": utility.name,
        "værkets telefon": utility.phone,
        "værkets e-mail": utility.email,
        "dato": danish.long_day(books.today),
    }
    return [values] * len(addressees)


def _installation_ids(addressees: Sequence[Addressee]) -> set[int]:
    return {addressee.site.id for addressee in addressees if addressee.site}
