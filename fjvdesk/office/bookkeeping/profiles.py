"""The accounting systems that the journal can be laid out for, and the office's changes to their layouts."""

from typing import ClassVar, NamedTuple

from pydantic import Field

from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.exchange.journal_layout import Content, Layout, LayoutColumn
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings

TRY_FIRST = "Indlæs først en måned som kladde, og kontrollér beløb og moms."


class Profile(NamedTuple):
    key: str
    name: str
    layout: Layout
    basis: str  # how much is known of what the system takes


def _column(content: Content, title: str) -> LayoutColumn:
    return LayoutColumn(content=content, title=title)


def _fixed(title: str, text: str = "") -> LayoutColumn:
    return LayoutColumn(content=Content.FIXED, title=title, fixed=text)


_UNICONTA = Profile(
    key="uniconta",
    name="Uniconta",
    layout=Layout(
        columns=(
            _column(Content.DATE, "Dato"),
            _column(Content.VOUCHER, "Bilag"),
            _column(Content.TEXT, "Tekst"),
            _column(Content.ACCOUNT, "Konto"),
            _column(Content.AMOUNT, "Beløb"),
            _column(Content.VAT_CODE, "Moms"),
        )
    ),
    basis="Opstillingen følger Unicontas vejledning, men er ikke afprøvet i Uniconta.",
)
_DINERO = Profile(
    key="dinero",
    name="Dinero",
    layout=Layout(
        columns=(
            _column(Content.VOUCHER, "Bilag nr."),
            _column(Content.DATE, "Dato"),
            _column(Content.TEXT, "Tekst"),
            _column(Content.ACCOUNT, "Konto"),
            _column(Content.VAT_CODE, "Konto momstype"),
            _column(Content.AMOUNT, "Beløb"),
            _fixed("Beløb udenlandsk valuta"),
            _fixed("Modkonto"),
            _fixed("Modkonto momstype"),
        )
    ),
    basis="Kolonnerne stammer fra uofficielle kilder. Datoformatet er ubekræftet, og filen er ikke afprøvet i Dinero.",
)
_ECONOMIC = Profile(
    key="e-conomic",
    name="e-conomic",
    layout=Layout(
        columns=(
            _fixed("Type", "5"),  # a finance voucher
            _column(Content.DATE, "Dato"),
            _column(Content.VOUCHER, "Bilag"),
            _column(Content.TEXT, "Tekst"),
            _column(Content.ACCOUNT, "Konto"),
            _column(Content.AMOUNT, "Beløb"),
            _column(Content.VAT_CODE, "Momskode"),
        )
    ),
    basis="Opstillingen er ubekræftet og ikke afprøvet i e-conomic.",
)
_BUSINESS_CENTRAL = Profile(
    key="business-central",
    name="Business Central",
    layout=Layout(
        columns=(
            _column(Content.DATE, "Bogføringsdato"),
            _fixed("Bilagstype"),
            _column(Content.VOUCHER, "Bilagsnr."),
            _fixed("Kontotype", "Finanskonto"),
            _column(Content.ACCOUNT, "Kontonr."),
            _column(Content.TEXT, "Beskrivelse"),
            _column(Content.AMOUNT, "Beløb"),
        )
    ),
    basis="Opstillingen er ubekræftet og ikke afprøvet i Business Central.",
)
PROFILES = {profile.key: profile for profile in (_UNICONTA, _DINERO, _ECONOMIC, _BUSINESS_CENTRAL)}


class JournalSettings(Settings):
    key: ClassVar[str] = "journal"
    profile: str = ""  # the key of the one used last; empty is the journal's own columns
    next_voucher: int = 10001
    layouts: dict[str, Layout] = Field(default_factory=dict)  # those that the office has changed, by profile


def profile_named(books: Books, name: str) -> Profile:
    """The profile with the office's layout. Capitals, hyphens and spaces in the name do not count."""
    for profile in PROFILES.values():
        if _letters(profile.key) == _letters(name):
            layout = books.settings(JournalSettings).layouts.get(profile.key, profile.layout)
            return profile._replace(layout=layout)
    raise Refused(f"Profilen »{name}« kendes ikke. Vælg {danish.listing(list(PROFILES), 'eller')}.")


def save_layout(books: Books, key: str, layout: Layout) -> None:
    """Keeps the layout as the profile's. One that equals the program's own follows later versions of that."""
    settings = books.settings(JournalSettings)
    layouts = {**settings.layouts, key: layout}
    if layout.model_dump() == PROFILES[key].layout.model_dump():
        del layouts[key]
    books.save(settings.changed(layouts=layouts))
    books.log(f"Finansbilagets opstilling til {PROFILES[key].name} er ændret")


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))
