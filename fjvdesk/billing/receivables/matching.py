"""Whose payment a line of the bank's statement may be, by what its text and amount give away."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from stdnum import luhn

from fjvdesk.billing.receivables.ledger import Standing

_PAYMENT_ID = re.compile(r"\+71<([0-9]{15})|betalings-?id:?([0-9]{2,19})(?![0-9])", re.IGNORECASE)
_BARE_ID = re.compile(r"(?<![0-9])(?:71|0{1,4})?([0-9]{15})(?![0-9])")
_DATE_OR_AMOUNT = re.compile(r"\b[0-9]+([./,-][0-9]+)+\b")
_CUSTOMER_WORDS = frozenset(("kunde", "kundenr", "kundenummer", "knr", "forbrugernr"))
_DOCUMENT_WORDS = frozenset(("faktura", "fakturanr", "fakt", "fak", "regning", "opgoerelse", "rykker", "bilag"))
_HOUSE_LETTER = re.compile(r"([0-9]) ([a-h])\b(?!/)", re.IGNORECASE)
_MOST_STREET_WORDS = 7
_SPELLING = str.maketrans({"æ": "ae", "ø": "oe", "å": "aa", "é": "e", "ü": "u", "ö": "oe", "ä": "ae"})


class Payer(NamedTuple):
    id: int
    number: str
    name: str
    second_name: str = ""


class Home(NamedTuple):
    """An address that a customer rents or owns, or once did."""

    customer_id: int
    street: str  # with the house number
    door: str = ""


@dataclass(frozen=True)
class PayerMatch:
    customer_id: int
    document: int | None
    signs: tuple[str, ...]  # in Danish
    certain: bool = False


def documents_paid(text: str) -> Iterator[int]:
    """The document numbers within the FIK payment ids in a text."""
    marked = (match[1] or match[2] for match in _PAYMENT_ID.finditer("".join(text.split())))
    for digits in (*marked, *_BARE_ID.findall(text)):
        if luhn.is_valid(digits[-15:]):
            yield int(digits[-15:-1])


class _Clue(NamedTuple):
    """Something in a line's text that points to a customer."""

    customer_id: int
    sign: str  # in Danish
    weight: int
    document: int | None = None


class Matcher:
    def __init__(
        self,
        payers: Iterable[Payer],
        owing: Mapping[int, Standing],
        owners: Mapping[int, int],
        homes: Iterable[Home] = (),
    ) -> None:
        """`owners` gives the customer of every document."""
        self._debtors = set(owing)
        self._by_street: dict[tuple[str, ...], list[Home]] = {}
        for home in homes:
            street = tuple(_address_words(home.street))
            if len(street) > 1:
                self._by_street.setdefault(street, []).append(home)
        self._owners = owners
        self._by_number: dict[str, list[int]] = {}
        self._by_first_name: dict[str, list[tuple[int, str]]] = {}
        self._by_amount: dict[Decimal, dict[int, list[int | None]]] = {}  # each customer's bills, oldest first
        self._open = {claim.movement.document for account in owing.values() for claim in account.open}
        for payer in payers:
            self._by_number.setdefault(payer.number.casefold().lstrip("0"), []).append(payer.id)
            self._index_name(payer.id, payer.name)
            self._index_name(payer.id, payer.second_name)
        for customer_id, account in owing.items():
            self._by_amount.setdefault(account.balance, {})[customer_id] = []
            for claim in account.open:
                self._by_amount.setdefault(claim.left, {}).setdefault(customer_id, []).append(claim.movement.document)

    def _index_name(self, customer_id: int, name: str) -> None:
        if names := [word for word in _words(name) if len(word) > 1]:
            self._by_first_name.setdefault(names[0], []).append((customer_id, names[-1]))

    def match(self, text: str, amount: Decimal, spoken_for: Collection[int] = ()) -> PayerMatch | None:
        """The customer whose signs weigh most, or None if there is a tie. A payment id settles it alone.

        Of several open bills of that amount it pays the oldest, passing over those that are `spoken_for`.
        """
        for number in documents_paid(text):
            if number in self._owners:
                return PayerMatch(self._owners[number], number, ("betalings-id",), certain=True)
        words = _words(_DATE_OR_AMOUNT.sub(" ", text))
        signs: dict[int, dict[str, int]] = {}
        named: dict[int, int] = {}
        clues = [*self._numbers(words), *self._names(set(words))]
        if amount:  # several share an address, so it serves a suggestion but never tells two lines apart
            clues += self._addresses(_address_words(text))
        for clue in clues:
            weights = signs.setdefault(clue.customer_id, {})
            weights[clue.sign] = max(clue.weight, weights.get(clue.sign, 0))
            if clue.document:
                named[clue.customer_id] = clue.document
        fitting = self._by_amount.get(amount, {})
        # An amount that several customers owe counts only for those whom the text points to.
        by_amount = fitting.keys() if len(fitting) == 1 else fitting.keys() & signs.keys()
        for customer_id in by_amount:
            signs.setdefault(customer_id, {})["beløb"] = 2
        scores = [(sum(weights.values()), customer_id) for customer_id, weights in signs.items()]
        ranked = sorted(scores, reverse=True)
        if not ranked or (len(ranked) > 1 and ranked[0][0] == ranked[1][0]):
            return None
        best = ranked[0][1]
        bills = fitting.get(best) or [None]
        oldest_free = next((bill for bill in bills if bill not in spoken_for), bills[0])
        return PayerMatch(best, named.get(best) or oldest_free, tuple(signs[best]))

    def _numbers(self, words: list[str]) -> Iterator[_Clue]:
        """A number weighs more after a word that says what it is. Without one, it may be a year or a house number."""
        for position, word in enumerate(words):
            reach = 2 if words[position - 1] == "nr" else 1  # as in "kunde nr 1001"
            before = set(words[max(0, position - reach) : position])
            of_customer = bool(before & _CUSTOMER_WORDS)
            of_document = bool(before & _DOCUMENT_WORDS)
            telling = len(word) > 2 and not word.isalpha() and not re.fullmatch("20[1-4][0-9]", word)
            if of_customer or (telling and not of_document):
                for customer_id in self._by_number.get(word.lstrip("0"), ()):
                    yield _Clue(customer_id, "kundenummer", weight=4 if of_customer else 1)
            number = int(word) if word.isascii() and word.isdecimal() and len(word) < 15 else 0
            if number in self._owners and (of_document or (telling and not of_customer and number in self._open)):
                yield _Clue(self._owners[number], "dokumentnummer", weight=4 if of_document else 1, document=number)

    def _names(self, words: Collection[str]) -> Iterator[_Clue]:
        for word in words:
            for customer_id, last_name in self._by_first_name.get(word, ()):
                if last_name in words:
                    yield _Clue(customer_id, "navn", weight=3)

    def _addresses(self, words: list[str]) -> Iterator[_Clue]:
        """Those at a street and number in the text. A door narrows them down, and so does owing anything."""
        for end in range(2, len(words) + 1):
            homes: list[Home] = []
            for start in range(max(0, end - _MOST_STREET_WORDS), end):
                homes = self._by_street.get(tuple(words[start:end]), [])
                if homes:  # the longest name wins: Ny Havnegade 12 is not Havnegade 12
                    break
            at_the_door = [home for home in homes if _begins_with(words[end:], home.door)]
            homes = at_the_door or homes
            owing = [home for home in homes if home.customer_id in self._debtors]
            for home in owing or homes:
                yield _Clue(home.customer_id, "adresse", weight=2)


def _begins_with(words: list[str], door: str) -> bool:
    door_words = _address_words(door)
    return bool(door_words) and words[: len(door_words)] == door_words


def _address_words(text: str) -> list[str]:
    """The words with a house number and its letter as one, so that 12 A is 12A and never 12."""
    return _words(_HOUSE_LETTER.sub(r"\1\2", text))


def _words(text: str) -> list[str]:
    """A number that is written close up to its name, as in kundenr1001, is a word of its own."""
    spelt = re.sub(r"(?<=[a-z]{3})(?=[0-9])", " ", text.casefold().translate(_SPELLING))
    return re.findall(r"[^\W_]+", spelt)
