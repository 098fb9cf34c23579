"""Finding addresses and people from what is typed. Each key waits for this, so all is loaded once, with plain SQL."""

import re
import threading
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

from fjvdesk.core import danish
from fjvdesk.office.office import Office, Watch
from fjvdesk.office.register.listing import ListedRow
from fjvdesk.office.register.stays import Role, Stay, Tense, has_left, stays_by_customer
from fjvdesk.office.session.books import Books
from fjvdesk.store.tables.base import Money

T = TypeVar("T")

_PLACES = """
    SELECT i.id, printf('%s %s %s %s %s %s', p.address, i.door, p.postcode, p.town, i.number,
        (SELECT group_concat(number, ' ') FROM meter WHERE installation_id = i.id))
    FROM installation i JOIN property p ON p.id = i.property_id
"""
_PEOPLE = """
    SELECT c.id, c.name || iif(c.second_name = '', '', ' og ' || c.second_name), c.address, c.phone,
        printf('%s %s %s %s %s %s %s', c.name, c.second_name, c.number, c.attention, c.care_of, c.email, c.cvr),
        (SELECT coalesce(sum(amount), 0) FROM entry WHERE customer_id = c.id AND account = 'heat'),
        EXISTS (SELECT 1 FROM connection_case WHERE customer_id = c.id)
    FROM customer c
"""
_ENTRIES_KEPT = 32768  # the index is made again after each change, from nearly the same texts
_GAP = "|"  # stands for a space, so that a street and its house number can be looked for as one word
_ACCENTED = re.compile("[à-äç-öù-ž]")  # all but æ, ø and å
_WITHIN_A_PHONE_NUMBER = re.compile(r"(?<=[0-9])[ .-](?=[0-9])")
_DANISH_DIALLING_CODE = re.compile(r"(\+|\b00)45 ?(?=[0-9])")


class _Entry(NamedTuple):
    row: ListedRow
    own_text: str  # a place's address and numbers, or a person's names and numbers
    whole_text: str  # for a person, also their addresses


class Hits(NamedTuple):
    rows: list[ListedRow]
    best: ListedRow | None


@dataclass(frozen=True)
class SearchIndex:
    places: Sequence[_Entry]
    people: Sequence[_Entry]  # by name, with those who have left last

    @property
    def customers(self) -> list[ListedRow]:
        return [entry.row for entry in self.people]

    def find(self, typed: str) -> Hits:
        """The addresses and then the people that hold every word, by the first reading that finds anything.

        An address alone finds the place, and not everyone who has lived there.
        """
        for words in _readings(typed):
            entries = [*self.places, *self.people]
            for word in words:
                entries = [entry for entry in entries if word in entry.whole_text]
            entries = _with_an_own_word(entries, words)
            if entries:
                return Hits([entry.row for entry in entries], _best(entries, words))
        return Hits([], None)


class _Part(Generic[T]):
    """A part of the index, which is kept until a table that it read is written to, or the work date changes."""

    def __init__(self, office: Office, read: Callable[[Books], T]) -> None:
        self._watch = Watch()
        self._today = office.today
        self.content = office.noting_reads(self._watch).read_aside(read)

    def holds(self, office: Office) -> bool:
        """Never in a file that is only read, since another program may be writing to it."""
        return not office.read_only and self._today == office.today and self._watch.outdated_ids() == set()


class Indexer:
    """Makes the index again after a change, and reads only the parts that the change may have touched."""

    def __init__(self, office: Office) -> None:
        self._office = office
        self._one_at_a_time = threading.Lock()
        self._texts: _Part[dict[int, str]] | None = None
        self._stays: _Part[dict[int, list[Stay]]] | None = None
        self._people: _Part[list[_Entry]] | None = None

    def index(self, places: Sequence[ListedRow]) -> SearchIndex:
        """`places` are the rows of the list, in the order in which they are to be found. Any thread may ask."""
        with self._one_at_a_time:
            if not (self._texts and self._texts.holds(self._office)):
                self._texts = _Part(self._office, _place_texts)
            texts = self._texts.content
            people = self._current_people()
        place_entries = []
        for place in places:
            text = texts.get(place.id, "")
            place_entries.append(_Entry(place, text, text))
        return SearchIndex(place_entries, people)

    def _current_people(self) -> list[_Entry]:
        if not (self._stays and self._stays.holds(self._office)):
            self._people = None
            self._stays = _Part(self._office, stays_by_customer)
        stays = self._stays.content
        if not (self._people and self._people.holds(self._office)):
            self._people = _Part(self._office, lambda books: _people(books, stays))
        return self._people.content


def _place_texts(books: Books) -> dict[int, str]:
    """By installation: what it is found by."""
    rows = books.session.connection().exec_driver_sql(_PLACES).all()
    return {row[0]: _searched(row[1]) for row in rows}


def _people(books: Books, all_stays: Mapping[int, Sequence[Stay]]) -> list[_Entry]:
    entries = []
    rows = books.session.connection().exec_driver_sql(_PEOPLE).all()
    for row in rows:
        entries.append(_person(tuple(row), tuple(all_stays.get(row[0], ()))))
    entries.sort(key=lambda entry: (entry.row.ended, danish.sort_key(entry.row.customer)))
    return entries


@lru_cache(maxsize=_ENTRIES_KEPT)
def _person(selected: tuple[Any, ...], stays: tuple[Stay, ...]) -> _Entry:
    customer_id, name, postal_address, phone, details, owed, has_case = selected
    street = stays[0].street if stays else postal_address
    marked_name = name + _mark(stays, has_case=has_case)
    row = ListedRow(customer_id, street, marked_name, Money.loaded(owed), has_left(stays), is_customer=True)
    own_text = _searched(f"{details} {_as_dialled(phone)}")
    addresses = " ".join(f"{stay.street} {stay.town}" for stay in stays)
    return _Entry(row, own_text, own_text + _searched(f"{addresses} {postal_address}"))


def _mark(stays: Sequence[Stay], *, has_case: bool) -> str:
    """What is written after the name of someone who does not live at the address now."""
    if not stays:
        return " (tilbud)" if has_case else ""
    if stays[0].tense is Tense.FORMER:
        return " (tidligere)"
    if stays[0].tense is Tense.COMING:
        return " (kommende)"
    return " (ejer)" if stays[0].role is Role.OWNER else ""


def _folded(text: str) -> str:
    """The text without the differences that cannot be heard on the telephone: Kjærgård is Kjærgaard."""
    small = text.casefold().replace(",", " ").replace("å", "aa")
    return _ACCENTED.sub(_without_accent, small)


def _without_accent(letter: re.Match[str]) -> str:
    return unicodedata.normalize("NFD", letter[0])[0]


@lru_cache(maxsize=_ENTRIES_KEPT)
def _searched(text: str) -> str:
    return f"{_GAP}{_GAP.join(_folded(text).split())}{_GAP}"


def _as_dialled(text: str) -> str:
    """The text with any telephone number as its bare digits: +45 20 30 40 50 becomes 20304050."""
    return _WITHIN_A_PHONE_NUMBER.sub("", _DANISH_DIALLING_CODE.sub("", text))


def _readings(typed: str) -> list[list[str]]:
    """The words to look for, strictest first: »Torvet 2« is an address before it is two words that stand anywhere."""
    words = " ".join(_folded(danish.clean(typed)).split())
    with_house_numbers = re.sub(r" (?=[0-9])", _GAP, words)
    readings = dict.fromkeys([with_house_numbers, _as_dialled(words), words])
    return [reading.split() for reading in readings if reading]


def _with_an_own_word(entries: Sequence[_Entry], words: Sequence[str]) -> list[_Entry]:
    kept = []
    for entry in entries:
        for word in words:
            if word in entry.own_text:
                kept.append(entry)
                break
    return kept


def _best(entries: Sequence[_Entry], words: Sequence[str]) -> ListedRow:
    """The first that holds the words as whole words, as customer 1042 does and meter 7104299 does not."""
    exact = entries
    for word in words:
        whole_word = f"{_GAP}{word}{_GAP}"
        exact = [entry for entry in exact if whole_word in entry.whole_text]
    return (exact or entries)[0].row
