"""Which installation a row of the earlier system's list is about."""

from collections import defaultdict
from collections.abc import Iterable

from sqlmodel import select

from fjvdesk.core import danish
from fjvdesk.core.periods import Period
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.mapping import plain
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.office.supply.supplies import load_payers
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Installation


class Index:
    """Installations by a number or an address, whatever its punctuation and leading zeros."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._installations: dict[str, set[int]] = defaultdict(set)

    def add(self, text: str, installation_id: int) -> None:
        self._installations[_normalised(text)].add(installation_id)

    def find(self, text: str) -> set[int]:
        return self._installations.get(_normalised(text), set())

    def hits(self, texts: Iterable[str]) -> int:
        """How many of the texts name an installation."""
        return sum(bool(self.find(text)) for text in texts)


class Finder:
    """The year's installations, indexed by everything that an earlier system may know them by."""

    def __init__(self, books: Books, year: Period) -> None:
        self.sites = parties.sites(books)
        self.by_number = Index("installationsnr.")
        self.by_customer = Index("kundenr.")
        self.by_meter = Index("målernr.")
        self.by_address = Index("adressen")
        for site in self.sites.values():
            self.by_number.add(site.number, site.id)
            self.by_address.add(site.street, site.id)
            self.by_address.add(site.address, site.id)
        for meter in books.session.exec(select(StoredMeter)):
            self.by_meter.add(meter.number, meter.installation_id)
        customers = parties.customers(books)
        installations = books.session.exec(select(Installation)).all()
        for installation_id, payers in load_payers(books, installations).items():
            for obligation in payers.during(year):
                if obligation.customer_id is not None:
                    self.by_customer.add(customers[obligation.customer_id].number, installation_id)

    def installation(self, clues: Iterable[tuple[Index, str]]) -> int:
        """The one that fits every clue that is known here. A clue that fits nothing is passed over."""
        given = [(index, text) for index, text in clues if text]
        if not given:
            raise Refused("Rækken har hverken nummer eller adresse, så installationen kan ikke findes.")
        named = danish.listing([f"{index.name} {text[:60]}" for index, text in given])
        matches = [index.find(text) for index, text in given if index.find(text)]
        if not matches:
            raise Refused(f"Ingen installation i året har {named}.")
        fitting = set.intersection(*matches)
        if not fitting:
            raise Refused(f"Her hører {named} ikke til samme installation.")
        if len(fitting) > 1:
            raise Refused(f"Flere installationer har {named}. Tag installationsnr. eller målernr. med i filen.")
        return fitting.pop()


def _normalised(text: str) -> str:
    return plain(text).lstrip("0")
