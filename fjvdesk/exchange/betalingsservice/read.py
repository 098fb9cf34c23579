"""Deliveries 0602 (payments) and 0603 (mandates). A file is checked whole before any of it is handed on."""

import codecs
import hashlib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from fjvdesk.core import danish
from fjvdesk.core.files import refusal
from fjvdesk.core.money import ZERO
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.betalingsservice.write import WIDTH

PAID = ("0236", "0297")
UNPAID = ("0237", "0238")
CHARGED_BACK = {"0239": "0236", "0299": "0297"}  # each with the payment that it undoes
MANDATE_RUNS = ("0230", "0231")
MANDATE_ENDS = ("0232", "0233", "0234")
CODES = {
    "0236": "Betalt",
    "0237": "Afvist",
    "0238": "Afmeldt",
    "0239": "Tilbageført",
    "0297": "Betalt med kort",
    "0299": "Kort tilbageført",
    "0230": "Aktiv aftale",
    "0231": "Ny aftale",
    "0232": "Aftale afmeldt af banken",
    "0233": "Aftale afmeldt af værket",
    "0234": "Aftale afmeldt af Betalingsservice",
}
SECTIONS = {
    "0211": ("0236", "0237", "0238", "0239"),
    "0215": ("0297", "0299"),
    "0210": ("0230",),
    "0212": ("0231", *MANDATE_ENDS),
}
_SECTIONS_OF = {"0602": ("0211", "0215"), "0603": ("0210", "0212")}
_LARGEST_FILE = 50_000_000  # bytes; 50,000 customers take 6.5 million
_AGAIN = "Hent filen hos Betalingsservice igen. Intet er bogført."


class DeliveryRecord(NamedTuple):
    """A BS042. In a 0603, `due` and `day` are the mandate's first and last day."""

    section: str
    code: str
    key: str
    mandate: str = ""
    due: date | None = None
    day: date | None = None
    booked: date | None = None
    amount: Decimal = ZERO
    reference: str = ""
    payout: bool = False


class Placed(NamedTuple):
    """A record with its place in the delivery."""

    row: int
    fingerprint: str  # the same for the same record in any delivery
    creditor: str
    debtor_group: str
    record: DeliveryRecord
    known: bool  # whether its section and code are


@dataclass
class Incoming:
    """A delivery from Betalingsservice that has been read and checked."""

    kind: str
    number: int
    made: date | None
    test: bool
    records: list[Placed] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)


def is_delivery(path: Path) -> bool:
    return _unmarked(_content(path, 200)).lstrip().startswith(b"BS002")


def read_file(path: Path) -> Incoming:
    content = _content(path, _LARGEST_FILE + 1)
    if len(content) > _LARGEST_FILE:
        raise Refused(Problem("Filen er for stor til at være en leverance fra Betalingsservice.", path.name))
    return parse(content, path.name)


def parse(content: bytes, name: str) -> Incoming:
    lines = _lines(content, name)
    head = next(lines, None)
    if head is None or head.type != "BS002":
        raise Refused(Problem("Filen er ikke en leverance fra Betalingsservice: Den begynder ikke med BS002.", name, 1))
    kind = head.text(17, 20)
    if kind not in _SECTIONS_OF:
        what = "opkrævninger, som skal sendes til Betalingsservice" if kind == "0601" else f"en leverance »{kind}«"
        raise Refused(head.problem(f"Filen er {what}. Her indlæses betalinger (0602) og aftaler (0603)."))
    delivery = Incoming(
        kind=kind, number=head.number(21, 30, "leverancens nummer"), made=head.day(50), test=head.text(14, 16) == "KR9"
    )
    whole = _Tally()
    sections = 0
    seen = Counter[str]()
    line = head
    for line in lines:
        if line.type == "BS992":
            break
        if line.type != "BS012":
            raise line.refusal(f"»{line.type}« står uden for en sektion.")
        whole.add(_section(delivery, line, lines, seen))
        sections += 1
    else:
        raise Refused(Problem(f"Slutlinjen BS992 mangler, så filen er ikke hel. {_AGAIN}", name, line.row))
    if line.text(6, 20) != head.text(6, 20):
        raise line.refusal("Slutlinjen hører til en anden leverance.")
    line.expect(21, 31, sections, "sektioner")
    whole.check(line, delivery.warnings)
    if extra := next(lines, None):
        raise Refused(extra.problem("Der står mere efter slutlinjen BS992. Indlæs én leverance ad gangen."))
    return delivery


class _Line(NamedTuple):
    """One line of a delivery. Positions start at 1 and count both ends, as in the record tables."""

    file: str
    row: int
    content: str

    @property
    def type(self) -> str:
        return self.content[:5]

    def text(self, first: int, last: int) -> str:
        return self.content[first - 1 : last]

    def number(self, first: int, last: int, what: str, *, optional: bool = False) -> int:
        digits = self.content[first - 1 : last]
        if digits.isascii() and digits.isdecimal():
            return int(digits)
        if optional and digits.isspace():
            return 0
        raise self.refusal(f"Position {first}–{last} skal være {what}, men der står »{digits.strip()}«.")

    def day(self, first: int) -> date | None:
        try:
            return _day(self.content[first - 1 : first + 5])
        except Refused:
            shown = self.text(first, first + 5).strip()
            raise self.refusal(f"Position {first}–{first + 5} skal være en dato, men der står »{shown}«.") from None

    def expect(self, first: int, last: int, counted: int, what: str, *, optional: bool = False) -> None:
        if (stated := self.number(first, last, f"antallet af {what}", optional=optional)) != counted:
            raise self.refusal(f"Antallet af {what} skulle være {stated}, men er {counted}.")

    def problem(self, message: str) -> Problem:
        return Problem(message, f"{self.file}, linje {self.row}", self.row)

    def refusal(self, message: str) -> Refused:
        return Refused(self.problem(f"{message} {_AGAIN}"))


@dataclass
class _Tally:
    """What a section or a whole delivery holds, to be checked against its end line."""

    types: Counter[str] = field(default_factory=Counter)
    oere: Counter[tuple[bool, bool]] = field(default_factory=Counter)  # by being a charge-back, and a payout
    uncertain: bool = False  # it holds records of which it is not known how they count

    def add(self, other: "_Tally") -> None:
        self.types.update(other.types)
        self.oere.update(other.oere)
        self.uncertain |= other.uncertain

    def check(self, end: _Line, warnings: list[Problem]) -> None:
        end.expect(32, 42, self.types["BS042"], "poster")
        end.expect(58, 68, self.types["BS052"] + self.types["BS062"], "tekstlinjer", optional=True)
        end.expect(84, 94, self.types["BS022"], "adresselinjer", optional=True)
        stated = end.number(43, 57, "det samlede beløb")
        added = sum(self.oere.values())
        if stated not in self._possible_sums():
            stated_kroner = danish.kroner(_kroner(stated))
            added_kroner = danish.kroner(_kroner(added))
            message = f"Summen skulle være {stated_kroner}, men posterne giver {added_kroner}"
            if not self.uncertain:
                raise end.refusal(message)
            warnings.append(end.problem(f"{message} Sammenhold beløbet med Betalingsservices egen opgørelse."))

    def _possible_sums(self) -> set[int]:
        """What the end line may state, since charge-backs and payouts may be added or subtracted.

        Payments of 500 and a charge-back of 200 allow both 700 and 300.
        """
        sums = {0}
        for (is_charge_back, is_payout), oere in self.oere.items():
            before = sums
            sums = {so_far + oere for so_far in before}
            if is_charge_back or is_payout:
                sums |= {so_far - oere for so_far in before}
        return {abs(possible) for possible in sums}


def _section(delivery: Incoming, start: _Line, lines: Iterator[_Line], seen: Counter[str]) -> _Tally:
    """Reads one section into the delivery. `seen` counts equal records, so that each gets its own fingerprint."""
    tally = _Tally()
    section = start.text(14, 17)
    line = start
    start.number(6, 17, "PBS-nummer og sektion")
    laid_out = section in _SECTIONS_OF[delivery.kind]
    for line in lines:
        if line.type in ("BS002", "BS012", "BS992"):
            break
        if not line.type.startswith("BS0") or line.text(6, 13) != start.text(6, 13):
            raise line.refusal("Linjen hører ikke til i sin sektion.")
        if line.type == "BS092":
            if line.text(14, 17) != section:
                break
            if not laid_out:  # its amounts cannot be read, so its own sum stands for them
                tally.oere[False, False] += line.number(43, 57, "det samlede beløb")
            tally.check(line, delivery.warnings)
            return tally
        tally.types[line.type] += 1
        if line.type == "BS042":
            seen[line.content] += 1
            delivery.records.append(_placed(delivery, start, line, seen[line.content], tally))
        elif line.type not in ("BS022", "BS052", "BS062") and tally.types[line.type] == 1:
            delivery.warnings.append(line.problem(f"Linjer af typen {line.type} kendes ikke og er sprunget over."))
    raise line.refusal(f"Sektion {section} mangler sin slutlinje BS092, så filen er ikke hel.")


def _placed(delivery: Incoming, start: _Line, line: _Line, nth: int, tally: _Tally) -> Placed:
    section = start.text(14, 17)
    code = line.text(14, 17)
    laid_out = section in _SECTIONS_OF[delivery.kind]
    known = laid_out and code in SECTIONS[section]
    record = DeliveryRecord(section, code, line.text(26, 40))
    try:
        if laid_out and delivery.kind == "0602":
            record = _payment(delivery, section, line, tally)
        elif laid_out:
            record = record._replace(mandate=line.text(41, 49).strip(), due=line.day(50), day=line.day(56))
    except Refused:
        if known:
            raise
    tally.uncertain |= record.payout or code in CHARGED_BACK or not known
    fingerprint = hashlib.sha256(f"{section}{line.content}{nth}".encode()).hexdigest()[:32]
    return Placed(
        row=line.row,
        fingerprint=fingerprint,
        creditor=start.text(6, 13),
        debtor_group=start.text(21, 25),
        record=record,
        known=known,
    )


def _payment(delivery: Incoming, section: str, line: _Line, tally: _Tally) -> DeliveryRecord:
    """A record of a 0602. Section 0211 has payments by mandate, and 0215 those by slip."""
    code = line.text(14, 17)
    if section == "0211":
        key = line.text(26, 40)
        mandate = line.text(41, 49)
        due_position = 50
        reference = line.text(70, 99)
    else:
        key = line.text(30, 44)
        mandate = ""
        due_position = 53
        reference = line.text(73, 81)
    due = line.day(due_position)
    payout = line.text(due_position + 6, due_position + 6) == "2"
    asked = line.number(due_position + 7, due_position + 19, "det opkrævede beløb")
    paid = line.number(116, 128, "det betalte beløb", optional=code in UNPAID)
    record = DeliveryRecord(
        section=section,
        code=code,
        key=key,
        mandate=mandate.strip(),
        due=due,
        day=line.day(104),
        booked=line.day(110),
        reference=reference.strip(),
    )
    tally.oere[code in CHARGED_BACK, payout] += paid
    if code in CHARGED_BACK and not paid:
        message = f"Tilbageførslen har intet beløb, så de opkrævede {danish.kroner(_kroner(asked))} er brugt."
        delivery.warnings.append(line.problem(message))
    unstated = code in UNPAID or (code in CHARGED_BACK and not paid)
    return record._replace(amount=_kroner(asked if unstated else paid), payout=payout)


def _lines(content: bytes, name: str) -> Iterator[_Line]:
    """The lines that are not empty, padded to full width. A closing Ctrl+Z from an old transfer is dropped."""
    for row, raw in enumerate(_unmarked(content).rstrip(b"\x1a\x00 \r\n").splitlines(), 1):
        if raw := raw.rstrip(b" "):
            try:
                text = raw.decode()
            except UnicodeDecodeError:
                text = raw.decode("latin-1")
            line = _Line(name, row, text[:WIDTH].ljust(WIDTH))
            if text.startswith("BS") and (len(text) > WIDTH or not text.isprintable()):
                raise line.refusal(f"Linjen er længere end {WIDTH} tegn eller rummer ulæselige tegn.")
            yield line if text.isprintable() else line._replace(content="?????".ljust(WIDTH))


def _unmarked(content: bytes) -> bytes:
    """The content without a byte order mark, and as UTF-8 if an editor has saved it as UTF-16."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace").encode()
    return content.removeprefix(codecs.BOM_UTF8)


def _content(path: Path, size: int) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise refusal(error, path) from error


@lru_cache(maxsize=4096)
def _day(text: str) -> date | None:
    if text in ("000000", "      "):
        return None
    if not text.isdecimal():
        raise Refused(text)
    return danish.parse_day(text)


def _kroner(oere: int) -> Decimal:
    return Decimal(oere).scaleb(-2)
