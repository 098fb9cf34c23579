"""The columns of the register's file, in the order that an export writes them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from fjvdesk.core.periods import year_name
from fjvdesk.exchange.titles import Beside, ImportField
from fjvdesk.office.importing.readings.fields import ENERGY_UNITS, METER_NAMES, UNIT_NAMES
from fjvdesk.office.importing.readings.titles import TEMPERATURE_FIELDS, TitledRegister, column_fields
from fjvdesk.office.importing.register.premises_columns import AREAS, MORE_AREAS, PremisesColumns
from fjvdesk.office.session.books import Books
from fjvdesk.store.customer_fields import ENTERED_FIELDS

NONE = "(ingen)"
"""In place of a customer's or a meter's number, since an empty cell may be a slip."""
BILLINGS = {"rates": "Rater", "monthly_rates": "Månedlige rater", "monthly_actual": "Månedligt efter forbrug"}
OWNER = "owner_"
SITE = "own_"  # before the key of what an installation has in place of its customer's
EXPECTED = "expected"
_EARLIER_YEARS = 10
_VOLUME = "Volumen, Vand, m3"
_POSTCODE = "Postnr, Postnummer, Postnr/by, Postnr og by"

PLAIN = (
    ImportField(
        "number",
        "Kundenr",
        "Kundenummer, Kunde-id, Forbrugernr, Forbrugernummer, Debitornr, Debitornummer, Customer no, Customer number, "
        "Customer id, Account no, Account number, Forbr nr, Forb nr, Forbruger-id, Kd nr, Andelshavernr, Medlemsnr, "
        "Medlemsnummer, Andelsnr, Abonnentnr, Deb nr",
        vague="Nr, Nummer, Id, Løbenr, Kontonr",
    ),
    ImportField(
        "installation",
        "Installationsnr",
        "Installationsnummer, Installation, Inst, Inst nr, Forbrugssted, Forbrugsstedsnr, Forbrugsstedsnummer, "
        "Anlægsnr, Anlægsnummer, Installation no, Installation number, Installation id, Instal nr, Anlæg",
        vague="Ejendomsnr, Ejd nr",
    ),
    ImportField(
        "name",
        "Navn",
        "Kundenavn, Kunde, Beboer, Fulde navn, Fornavn, Name, Customer, Customer name, First name, "
        "Fornavne, Forbrugernavn, Beboernavn, Lejernavn, Lejer, Navn 1",
        vague="Forbruger, Andelshaver, Medlem, Debitor",
    ),
    ImportField(
        "street",
        "Adresse",
        "Forbrugsadresse, Installationsadresse, Vej, Vejnavn, Gade, Vej og nr, Address, Street, Street address, "
        "Adr, Forbrugssted adresse, Leveringsadresse, Beliggenhed, Gadenavn, Vej og husnr, Gade og nr, "
        "Adresse 1, Ejendommens adresse",
    ),
    ImportField(
        "site_postcode",
        "Postnr",
        "Postnummer, Postnr og by, Postnr/by, Postcode, Postal code, Zip, Zip code, "
        "Postnummer og by, Postnummer/by, Post/by, Pnr",
    ),
    ImportField("site_town", "By", "Bynavn, Postdistrikt, Postby, Town, City"),
    *AREAS,
    ImportField("meter", "Målernr", METER_NAMES),
    ImportField("unit", "Enhed", UNIT_NAMES),
    ImportField(
        "since",
        "Indflytning",
        "Indflytningsdato, Indflyttet, Tilflytning, Tilflytningsdato, Startdato, Fra dato, Kunde siden, Move in, "
        "Move in date, Moved in, Start date, Indflyt, Indflyt dato, Indfl, Indfl dato, Tilflyttet, "
        "Indflyttet dato, Afregnes fra",
        "day",
    ),
)
_BILLED = ImportField(
    "billed",
    "Aconto opkrævet",
    "Aconto, Opkrævet aconto, Aconto opkrævet inkl moms, Aconto inkl moms, Faktureret aconto, Aconto faktureret, "
    "Aconto i alt, Acontobeløb, Aconto billed, Billed on account, Instalments billed, "
    "Aconto opkr, Opkr aconto, Aconto total",
    "number",
    units=("kr",),
    stems=("conto", "onaccount", "prepa", "instalment", "installment"),
)
_OPTIONAL = (
    ImportField("bfe", "BFE", "BFE-nr, BFE-nummer, BFE number"),
    ImportField("email", "E-mail", "Mail, E-mailadresse, Mailadresse, E-post, Email address"),
    ImportField(
        "phone",
        "Telefon",
        "Tlf, Tlf nr, Telefonnr, Telefonnummer, Mobil, Mobilnr, Phone, Telephone, Phone number, "
        "Mobiltelefon, Mobilnummer",
    ),
    ImportField("surname", "Efternavn", "Last name, Surname"),
    ImportField("house", "Husnr", "Husnummer, House no, House number", beside=Beside("street", "Nr, Nummer, No")),
    ImportField("letter", "Husbogstav", "Bogstav, Litra"),
    ImportField("locality", "Stednavn", "Supplerende bynavn, Lokalitet, Landsby"),
    ImportField("floor", "Etage", "Sal, Floor"),
    ImportField("door", "Dør", "Side, Side/dør, Etage og side, Door"),
    ImportField("second_name", "Navn 2", "Kundenavn 2, Ekstra navn, Medbeboer, Ægtefælle, Name 2, Second name"),
    ImportField("attention", "Att.", "Attention, Attn, Att person, Kontaktperson"),
    ImportField("reference", "Reference", "Deres ref, Deres reference, Kundens reference, Rekvisition, Rekvisitionsnr"),
    ImportField("care_of", "C/O", "Care of"),
    ImportField("address", "Postadresse", "Regningsadresse, Betalingsadresse, Billing address, Postal address"),
    ImportField(
        "postcode", "Postadressens postnr", "Regningspostnr, Billing postcode", beside=Beside("address", _POSTCODE)
    ),
    ImportField("town", "Postadressens by", "Regningsby, Billing town", beside=Beside("postcode", "By")),
    ImportField("country", "Land", "Country"),
    ImportField("cvr", "CVR", "CVR-nr, CVR-nummer"),
    ImportField("ean", "EAN", "EAN-nr, EAN-nummer, EAN-lokationsnummer, GLN, GLN-nr, GLN-nummer"),
    ImportField("einvoice_format", "E-fakturaformat"),
    ImportField("order_number", "Ordrenr", "Ordrenummer, Indkøbsordre, Indkøbsordrenr"),
    ImportField("account_string", "Kontostreng", "Konteringsstreng, Dimensionskonto"),
    ImportField("own_ean", "Installationens EAN"),
    ImportField("own_reference", "Installationens reference"),
    ImportField("own_order_number", "Installationens ordrenr"),
    ImportField("own_account_string", "Installationens kontostreng"),
    ImportField("consumer", "Privatkunde", "Privat, Consumer"),
    ImportField("billing", "Afregningsform", "Billing"),
    ImportField("electronic", "Digital post", "e-Boks, Elektronisk"),
    ImportField("collected_bill", "Samlet regning", "Samleregning, Samlefaktura, Samlet opkrævning"),
    ImportField("logon_id", "Logon-id", "eForsyning logon-id, eForsyning, Login, Login-id, Brugernavn"),
    ImportField("pin", "Pinkode", "PIN, eForsyning pinkode, eForsyning PIN"),
    ImportField(
        "opening",
        "Primosaldo",
        "Saldo, Startsaldo, Åbningssaldo, Opening balance, Balance",
        "number",
        units=("kr",),
        stems=("saldo", "restance", "balance"),
    ),
    ImportField("owner_number", "Ejernr", "Ejernummer, Ejers kundenr, Owner no, Owner number"),
    ImportField("owner_name", "Ejer", "Ejers navn, Ejernavn, Udlejer, Owner, Owner name"),
    ImportField("owner_second_name", "Ejers navn 2", "Ejer 2, Medejer"),
    ImportField("owner_attention", "Ejers att."),
    ImportField("owner_reference", "Ejers reference"),
    ImportField("owner_care_of", "Ejers C/O"),
    ImportField("owner_address", "Ejers adresse", "Ejeradresse, Owner address", beside=Beside("owner_name", "Adresse")),
    ImportField(
        "owner_postcode",
        "Ejers postnr",
        "Ejer postnr, Ejers postnummer, Owner postcode, Ejer postnr/by",
        beside=Beside("owner_address", _POSTCODE),
    ),
    ImportField("owner_town", "Ejers by", "Ejer by, Owner town, Owner city", beside=Beside("owner_postcode", "By")),
    ImportField("owner_country", "Ejers land", "Owner country"),
    ImportField("owner_email", "Ejers e-mail", "Ejer e-mail, Ejer mail, Owner email"),
    ImportField("owner_phone", "Ejers telefon", "Ejer telefon, Ejer tlf, Ejers tlf, Owner phone"),
    ImportField("owner_cvr", "Ejers CVR", "Ejer CVR"),
    ImportField("owner_ean", "Ejers EAN", "Ejer EAN"),
    ImportField("owner_einvoice_format", "Ejers e-fakturaformat"),
    ImportField("owner_order_number", "Ejers ordrenr"),
    ImportField("owner_account_string", "Ejers kontostreng"),
    ImportField("owner_consumer", "Ejer er privat"),
    ImportField("owner_collected_bill", "Ejer får samlet regning"),
    ImportField("owner_since", "Ejer fra", "Ejer siden, Overtagelsesdato, Owner since", "day"),
    ImportField(
        "moved_out",
        "Fraflytning",
        "Fraflytningsdato, Fraflyttet, Fraflyttet dato, Fraflyt, Fraflyt dato, Frafl, Frafl dato, "
        "Udflytning, Udflyttet, "
        "Udflytningsdato, Move out, Move out date, Moved out",
        "day",
    ),
    ImportField("until", "Udtrådt", "Udtrædelsesdato, Sidste leveringsdag, Last day of supply", "day"),
    ImportField("mounted", "Måler opsat", "Opsat, Opsætningsdato, Mounted", "day"),
    ImportField("removed", "Måler nedtaget", "Nedtaget, Nedtagningsdato, Removed", "day"),
    ImportField("more_meters", "Flere målere"),
    ImportField("remote", "Fjernaflæst", "Remote"),
    ImportField("service_pipe", "Fælles stikledning", "Stikledning, Service pipe"),
    ImportField("paid_m2", "Betalt areal", "paid_m2", "number", units=("m2",)),
    ImportField(
        "remark",
        "Bemærkning",
        "Bemærkninger, Bem, Bemærk, Note, Noter, Notat, Kommentar, Kommentarer, Remark, Remarks, Notes, "
        "Comment, Comments",
    ),
)


RATE = ImportField("rate", "Opkrævet rate (lægges sammen)", kind="number", units=("kr",), repeats=True)

_GROUPS = {
    "Kunden": " ".join([*ENTERED_FIELDS, "surname since moved_out remark"]),
    "Adressen": "installation street house letter floor door locality site_postcode site_town bfe until service_pipe",
    "Arealer": "dwelling business basement total parts use paid_m2",
    "Måleren": "meter unit mounted removed more_meters remote",
    "Beløb": "billed rate opening",
}


def register_fields(books: Books) -> list[ImportField]:
    fields = [
        *PLAIN,
        _BILLED,
        *MORE_AREAS,
        *_reading_columns(),
        *TEMPERATURE_FIELDS,
        *_OPTIONAL,
        *_other_customer_columns(),
        RATE,
        *PremisesColumns(books.tariff).fields(),
        *_billed_by_year(books),
        *_earlier_use(books),
        *_expected_use(books),
    ]
    return [replace(field, group=field.group or _group(field.key)) for field in fields]


def _reading_columns() -> Iterator[ImportField]:
    """A plain »Volumen« belongs to the reading wherever it stands, unless it follows a year's use."""
    for field in column_fields():
        if field.key == TitledRegister.VOLUME:
            yield replace(field, vague=_VOLUME, vague_with=TitledRegister.ENERGY, units=("m3",))
        else:
            yield field


def _other_customer_columns() -> list[ImportField]:
    """A customer's field that is not listed above with its usual titles gets a column under its label."""
    listed = {column.key for column in (*PLAIN, *_OPTIONAL)}
    return [ImportField(field.name, field.label) for field in ENTERED_FIELDS.values() if field.name not in listed]


def _group(key: str) -> str:
    """A field's heading among the mapper's choices."""
    if key.startswith(OWNER):
        return "Ejeren"
    if key.startswith(SITE):
        return "Installationens e-faktura"
    if key.startswith(("use:", "volume:")):
        return "Tidligere års forbrug"
    if key.startswith("billed:"):
        return "Aconto for et bestemt år"
    for group, keys in _GROUPS.items():
        if key in keys.split():
            return group
    return "Andet om ejendommen"


def _spellings(books: Books, year: int) -> list[str]:
    """2025/26 is also written 2025, 2025/2026 and 25/26."""
    name = year_name(books.tariff.year(year))
    if "/" not in name:
        return [name]
    return [name, str(year), f"{year}/{year + 1}", name[2:]]


def _titles(words: Sequence[str], spellings: Sequence[str]) -> list[str]:
    return [f"{word} {spelling}" for spelling, word in product(spellings, words)]


def _billed_by_year(books: Books) -> Iterator[ImportField]:
    words = (_BILLED.title, "Aconto", "Opkrævet aconto", "Aconto i alt")
    for year in reversed(earlier_years(books)):
        names = _titles(words, _spellings(books, year))
        yield ImportField(f"billed:{year}", names[0], ",".join(names), "number", units=("kr",))


def earlier_years(books: Books) -> range:
    """The heating years that a list may have figures for: the work date's and the ten before it."""
    current = books.tariff.year_of(books.today)
    return range(current - _EARLIER_YEARS, current + 1)


def _earlier_use(books: Books) -> Iterator[ImportField]:
    for year in earlier_years(books):
        name = year_name(books.tariff.year(year))
        spellings = _spellings(books, year)
        words = ("Forbrug", "Varmeforbrug", "Årsforbrug", "Use", "Consumption")
        names = _titles(words, spellings)
        names += [f"Forbrug {unit} {name}" for unit in ENERGY_UNITS] + [f"{unit} {name}" for unit in ENERGY_UNITS]
        yield ImportField(f"use:{year}", f"Forbrug {name}", ",".join(names), "number", units=ENERGY_UNITS)
        names = _titles(("Volumen", "Vand", "Volume"), spellings)
        yield ImportField(
            f"volume:{year}",
            f"Volumen {name}",
            ",".join(names),
            "number",
            units=("m3",),
            beside=Beside(f"use:{year}", _VOLUME),
        )


def budget_years(books: Books) -> range:
    """The heating years that a list may set a first budget for: the work date's and the next."""
    current = books.tariff.year_of(books.today)
    return range(current, current + 2)


def _expected_use(books: Books) -> Iterator[ImportField]:
    words = ("Forventet forbrug", "Forventet årsforbrug", "Budgetforbrug", "Budgetteret forbrug", "Expected use")
    yield ImportField(EXPECTED, words[0], ",".join(words), "number", units=ENERGY_UNITS, group="Budget")
    for year in budget_years(books):
        names = _titles(words, _spellings(books, year))
        yield ImportField(f"{EXPECTED}:{year}", names[0], ",".join(names), "number", units=ENERGY_UNITS, group="Budget")
