"""The columns of the register's file, in the order that an export writes them."""

from collections.abc import Iterator
from dataclasses import replace

from fjvdesk.core.periods import year_name
from fjvdesk.exchange.mapping import Field
from fjvdesk.office.books import Books
from fjvdesk.office.importing.premises_columns import AREAS, PremisesColumns
from fjvdesk.office.importing.reading_fields import ENERGY_UNITS, METER_NAMES, UNIT_NAMES

NONE = "(ingen)"
"""In place of a customer's or a meter's number, since an empty cell may be a slip."""
BILLINGS = {"rates": "Rater", "monthly_rates": "Månedlige rater", "monthly_actual": "Månedligt efter forbrug"}
OWNER = "owner_"
_EARLIER_YEARS = 10

PLAIN = (
    Field(
        "number",
        "Kundenr",
        "Kundenummer, Kunde-id, Forbrugernr, Forbrugernummer, Debitornr, Debitornummer, Customer no, Customer number, "
        "Customer id, Account no, Account number",
    ),
    Field(
        "installation",
        "Installationsnr",
        "Installationsnummer, Installation, Inst, Inst nr, Forbrugssted, Forbrugsstedsnr, Forbrugsstedsnummer, "
        "Anlægsnr, Anlægsnummer, Installation no, Installation number, Installation id",
    ),
    Field("name", "Navn", "Kundenavn, Kunde, Beboer, Fulde navn, Fornavn, Name, Customer, Customer name, First name"),
    Field(
        "street",
        "Adresse",
        "Forbrugsadresse, Installationsadresse, Vej, Vejnavn, Gade, Vej og nr, Address, Street, Street address",
    ),
    Field("site_postcode", "Postnr", "Postnummer, Postnr og by, Postnr/by, Postcode, Postal code, Zip, Zip code"),
    Field("site_town", "By", "Bynavn, Postdistrikt, Postby, Town, City"),
    *AREAS,
    Field("meter", "Målernr", METER_NAMES),
    Field("unit", "Enhed", UNIT_NAMES),
    Field(
        "since",
        "Indflytning",
        "Indflytningsdato, Indflyttet, Tilflytning, Tilflytningsdato, Startdato, Fra dato, Kunde siden, Move in, "
        "Move in date, Moved in, Start date",
        "day",
    ),
)
_BILLED = Field(
    "billed",
    "Aconto opkrævet",
    "Aconto, Opkrævet aconto, Aconto opkrævet inkl moms, Aconto inkl moms, Faktureret aconto, Aconto faktureret, "
    "Aconto i alt, Acontobeløb, Aconto billed, Billed on account, Instalments billed",
    "number",
    units=("kr",),
    stems=("conto", "onaccount", "prepa", "instalment", "installment"),
)
_OPTIONAL = (
    Field("bfe", "BFE", "BFE-nr, BFE-nummer, BFE number"),
    Field("email", "E-mail", "Mail, E-mailadresse, Mailadresse, E-post, Email address"),
    Field("phone", "Telefon", "Tlf, Tlf nr, Telefonnr, Telefonnummer, Mobil, Mobilnr, Phone, Telephone, Phone number"),
    Field("surname", "Efternavn", "Last name, Surname"),
    Field("house", "Husnr", "Husnummer, House no, House number"),
    Field("floor", "Etage", "Sal, Floor"),
    Field("door", "Dør", "Side, Side/dør, Etage og side, Door"),
    Field("care_of", "C/O", "Att, Care of"),
    Field("address", "Postadresse", "Regningsadresse, Betalingsadresse, Billing address, Postal address"),
    Field("postcode", "Postadressens postnr", "Regningspostnr, Billing postcode"),
    Field("town", "Postadressens by", "Regningsby, Billing town"),
    Field("country", "Land", "Country"),
    Field("cvr", "CVR", "CVR-nr, CVR-nummer"),
    Field("consumer", "Privatkunde", "Privat, Consumer"),
    Field("billing", "Afregningsform", "Billing"),
    Field("electronic", "Digital post", "e-Boks, Elektronisk"),
    Field("logon_id", "Logon-id", "eForsyning logon-id, eForsyning, Login, Login-id, Brugernavn"),
    Field("pin", "Pinkode", "PIN, eForsyning pinkode, eForsyning PIN"),
    Field(
        "opening",
        "Primosaldo",
        "Saldo, Startsaldo, Åbningssaldo, Opening balance, Balance",
        "number",
        units=("kr",),
        stems=("saldo", "restance", "balance"),
    ),
    Field("owner_number", "Ejernr", "Ejernummer, Ejers kundenr, Owner no, Owner number"),
    Field("owner_name", "Ejer", "Ejers navn, Ejernavn, Udlejer, Owner, Owner name"),
    Field("owner_care_of", "Ejers C/O"),
    Field("owner_address", "Ejers adresse", "Ejeradresse, Owner address"),
    Field("owner_postcode", "Ejers postnr", "Ejer postnr, Ejers postnummer, Owner postcode"),
    Field("owner_town", "Ejers by", "Ejer by, Owner town, Owner city"),
    Field("owner_country", "Ejers land", "Owner country"),
    Field("owner_email", "Ejers e-mail", "Ejer e-mail, Owner email"),
    Field("owner_phone", "Ejers telefon", "Ejer telefon, Owner phone"),
    Field("owner_cvr", "Ejers CVR", "Ejer CVR"),
    Field("owner_consumer", "Ejer er privat"),
    Field("owner_since", "Ejer fra", "Ejer siden, Overtagelsesdato, Owner since", "day"),
    Field("until", "Udtrådt", "Udtrædelsesdato, Sidste leveringsdag, Last day of supply", "day"),
    Field("mounted", "Måler opsat", "Opsat, Opsætningsdato, Mounted", "day"),
    Field("more_meters", "Flere målere"),
    Field("remote", "Fjernaflæst", "Remote"),
    Field("service_pipe", "Fælles stikledning", "Stikledning, Service pipe"),
    Field("paid_m2", "Betalt areal", "paid_m2", "number", units=("m2",)),
)


def register_fields(books: Books) -> list[Field]:
    years = [year_name(books.tariff.year(year)) for year in earlier_years(books)]
    dated = [f"{name} {year}" for name in (_BILLED.title, "Aconto", "Opkrævet aconto") for year in years]
    billed = replace(_BILLED, names=",".join([_BILLED.names, *dated]))
    return [*PLAIN, billed, *_OPTIONAL, *PremisesColumns(books.tariff).fields(), *_earlier_use(books)]


def earlier_years(books: Books) -> range:
    current = books.tariff.year_of(books.today)
    return range(current - _EARLIER_YEARS, current + 1)


def _earlier_use(books: Books) -> Iterator[Field]:
    for year in earlier_years(books):
        name = year_name(books.tariff.year(year))
        spellings = dict.fromkeys([name, str(year), *[f"{year}/{year + 1}"] * ("/" in name)])
        words = ("Forbrug", "Varmeforbrug", "Årsforbrug", "Use", "Consumption")
        names = [f"{word} {each}" for each in spellings for word in words]
        names += [f"Forbrug {unit} {name}" for unit in ENERGY_UNITS] + [f"{unit} {name}" for unit in ENERGY_UNITS]
        yield Field(f"use:{year}", f"Forbrug {name}", ",".join(names), "number", units=ENERGY_UNITS)
        names = [f"{word} {each}" for each in spellings for word in ("Volumen", "Vand", "Volume")]
        yield Field(f"volume:{year}", f"Volumen {name}", ",".join(names), "number", units=("m3",))
