"""Free letters: one wording, merged for each addressee and issued as ordinary documents."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.progress import counted
from fjvdesk.letters.correspondence import merging
from fjvdesk.letters.model.document import Document, Sender
from fjvdesk.office.correspondence import fields, templates
from fjvdesk.office.correspondence.audiences import Addressee
from fjvdesk.office.correspondence.fields import FIELDS, About, Values
from fjvdesk.office.correspondence.templates import Wording
from fjvdesk.office.ledger import documents
from fjvdesk.office.ledger.filing import Filing
from fjvdesk.office.session.books import Books
from fjvdesk.office.supply import parties
from fjvdesk.store.tables.register import Customer

_MOST_NAMED = 3


@dataclass(frozen=True)
class FreeLetter:
    wording: Wording
    blanks: Mapping[str, str] = field(default_factory=dict)  # what the office has filled in, by the blank's name

    @property
    def field_names(self) -> list[str]:
        return merging.field_names(self.wording.whole)

    @property
    def is_about_installations(self) -> bool:
        return bool(fields.subjects(self.field_names) & {About.INSTALLATION, About.YEAR})


@dataclass(frozen=True)
class Gap:
    """An addressee who cannot get the letter as it is worded."""

    addressee: Addressee
    empty_fields: list[str]
    lacks_address: bool


class Incomplete(Refused):
    """Some addressees lack what the letter needs. The others could have it."""

    gaps: Sequence[Gap] = ()


def receivers(letter: FreeLetter, addressees: Sequence[Addressee]) -> list[Addressee]:
    """Those who get a letter each. A customer with several installations gets one, unless it tells of them."""
    if letter.is_about_installations:
        return list(addressees)
    first_by_customer: dict[int, Addressee] = {}
    for addressee in addressees:
        first_by_customer.setdefault(addressee.customer_id, addressee)
    return list(first_by_customer.values())


def problems(letter: FreeLetter) -> Iterator[Problem]:
    """What must be mended before anybody can get the letter."""
    wording = letter.wording
    if not wording.title:
        yield Problem("Skriv en overskrift.", field="title")
    if not wording.text:
        yield Problem("Skriv brevets tekst.", field="text")
    yield from templates.problems(wording)
    for name in merging.blank_names(wording.whole):
        if not letter.blanks.get(name):
            yield Problem(f"Udfyld »{name}«.", field="blanks")


def sketch(books: Books, letter: FreeLetter, addressee: Addressee, addressees: Sequence[Addressee]) -> Document:
    """One of the addressees' letter while it is written. A field that cannot be filled in stays in its braces."""
    site_count = sum(other.customer_id == addressee.customer_id for other in addressees)
    about_site = letter.is_about_installations or site_count == 1
    [values] = fields.values_for(books, [addressee], letter.field_names)
    customer = books.get(Customer, addressee.customer_id)
    return _filing(books, letter, addressee, customer, values, parties.sender(books), about_site=about_site).document


def drafts(books: Books, letter: FreeLetter, addressees: Sequence[Addressee]) -> list[Document]:
    return [filing.document for filing in _filings(books, letter, addressees)]


def issue(books: Books, letter: FreeLetter, addressees: Sequence[Addressee]) -> list[Document]:
    """Issues all the letters, or none if any addressee lacks an address or a field's value."""
    return documents.issue_all(books, _filings(books, letter, addressees))


def _filings(books: Books, letter: FreeLetter, addressees: Sequence[Addressee]) -> list[Filing]:
    refuse_any(problems(letter))
    if not addressees:
        raise Refused("Vælg, hvem brevet skal til.")
    chosen = receivers(letter, addressees)
    all_values = fields.values_for(books, chosen, letter.field_names)
    customers = parties.customers_to_read(books, {addressee.customer_id for addressee in chosen})
    _refuse_gaps(books, letter, chosen, all_values, customers)
    sender = parties.sender(books)
    sites_by_customer = Counter(addressee.customer_id for addressee in addressees)
    filings = []
    for addressee, values in counted(list(zip(chosen, all_values, strict=True)), "Skriver breve", books.progress):
        about_site = letter.is_about_installations or sites_by_customer[addressee.customer_id] == 1
        customer = customers[addressee.customer_id]
        filings.append(_filing(books, letter, addressee, customer, values, sender, about_site=about_site))
    return filings


def _filing(
    books: Books,
    letter: FreeLetter,
    addressee: Addressee,
    customer: Customer,
    values: Values,
    sender: Sender,
    *,
    about_site: bool,
) -> Filing:
    """The text is kept with the receiver, since it may say anything about a person and must go with anonymising."""
    wording = letter.wording
    site = addressee.site if about_site else None
    title = merging.merged(wording.title, values, letter.blanks)
    document = parties.addressed(Document(DocumentKind.LETTER, title, books.today, ()), sender, customer, site)
    receiver = parties.receiver(customer, addressee.site, day=books.today)
    receiver = replace(receiver, text=merging.merged_blocks(wording.text, values, letter.blanks))
    return Filing(replace(document, receiver=receiver), customer.id, site.id if site else None)


def _refuse_gaps(
    books: Books,
    letter: FreeLetter,
    addressees: Sequence[Addressee],
    all_values: Sequence[Values],
    customers: Mapping[int, Customer],
) -> None:
    gaps = []
    for addressee, values in zip(addressees, all_values, strict=True):
        empty_fields = merging.empty_fields(letter.wording.whole, values)
        for name in empty_fields:
            if FIELDS[name].about is About.UTILITY:
                raise Refused(f"{{{name}}} er tomt. Udfyld det under Indstillinger › Værket, eller fjern feltet.")
        own_address = parties.postal(customers[addressee.customer_id], books.today)["address"]
        lacks_address = not own_address and addressee.site is None
        if empty_fields or lacks_address:
            gaps.append(Gap(addressee, empty_fields, lacks_address))
    if gaps:
        incomplete = Incomplete(*_gap_sentences(letter, gaps))
        incomplete.gaps = gaps
        raise incomplete


def _gap_sentences(letter: FreeLetter, gaps: Sequence[Gap]) -> Iterator[str]:
    for name in letter.field_names:
        if lacking := [gap.addressee for gap in gaps if name in gap.empty_fields]:
            yield f"{{{name}}} er tomt for {_named(lacking)}. Skriv fx {{{name}|ukendt}} for at sætte et ord i stedet."
    if lacking := [gap.addressee for gap in gaps if gap.lacks_address]:
        yield f"Der er ingen postadresse på {_named(lacking)}. Skriv den under »Ret kunden«."


def _named(addressees: Sequence[Addressee]) -> str:
    names = [f"{addressee.name} ({addressee.number})" for addressee in addressees[:_MOST_NAMED]]
    if len(addressees) > _MOST_NAMED:
        names.append(danish.count(len(addressees) - _MOST_NAMED, "anden", "andre"))
    return danish.listing(names)
