"""What a letter tells its reader, taken from its printed words alone."""

import re
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal

from fjvdesk.letters.model.blocks import Highlight, LetterTable, PaymentSlip, Text, flattened
from tests.money.sentences import danish_number

DUNNING = ("reminder", "alternatives", "shutoff_notice", "collection_notice", "handover", "interest", "shutoff")
_KINDS = {
    "statement": ("statement",),
    "rate": ("instalment",),
    "invoice": ("invoice",),
    "collected bill": ("collected_bill",),
    "credit note": ("credit_note",),
    "reminder": ("reminder", "shutoff_notice", "collection_notice", "interest"),
    "plan": ("payment_plan",),
}
_MONTHS = "januar februar marts april maj juni juli august september oktober november december"
AMOUNT = r"[-−+]?[\d.]+,\d\d"
_KRONER = rf"({AMOUNT}) kr\."
_DAY = r"(\d+\. [a-z]+ \d{4})"
_SLIP = rf"indbetalingskortet (?:på nr\. (\d+)|fra Betalingsservice til {_DAY})"
_ABOUT_PAYING = re.compile(r"Betal (ikke|kun|\d)|kr\. (trækkes|udbetales|bliver)|via Betalings|udbetaling,|kort fra")


def long_day(text):
    day, month, year = text.split()
    return date(int(year), _MONTHS.split().index(month) + 1, int(day.rstrip(".")))


def _spaced(text):
    return " ".join(text.split())


@dataclass
class Instructions:
    """A slip is named by its letter's number, or by its date if it is from Betalingsservice."""

    slip: tuple[Decimal, date] | None = None
    slips_changed: dict = field(default_factory=dict)  # what is left to pay of each
    replaces_overdue_slips: bool = False
    draws: dict[date, Decimal] = field(default_factory=dict)  # the whole sum of each date
    slips_to_come: dict[date, Decimal] = field(default_factory=dict)  # from Betalingsservice
    payout: Decimal | None = None  # none: what an earlier letter said stands
    kept: Decimal = Decimal(0)  # the credit that stays on her account
    asked_later: Decimal = Decimal(0)  # of a payout that could not be stopped
    parts: list[tuple[Decimal, date]] = field(default_factory=list)  # of a payment plan


class Letter:
    def __init__(self, document):
        self.document = document
        self.number = document.number
        self.kind = document.kind
        self.day = document.day
        self.amount = document.amount if document.booked else Decimal(0)
        self.credited = False
        self.blocks = list(flattened(document.blocks))
        self.tables = [block for block in self.blocks if isinstance(block, LetterTable)]
        self.highlights = [block for block in self.blocks if isinstance(block, Highlight)]
        self.slips = [_spaced(block.text) for block in self.blocks if isinstance(block, PaymentSlip)]
        self.prose = _spaced(" ".join(block.text for block in self.blocks if isinstance(block, Text | PaymentSlip)))
        self.says = self._instructions()

    def __str__(self):
        return f"nr. {self.number}, {self.document.title}"

    @property
    def is_about_money(self):
        return bool(self.amount) or self.kind == "collected_bill"

    def is_a(self, kind):
        return kind == "letter" or self.kind in _KINDS[kind]

    @property
    def summary(self):
        """Its heading, and its sentences about paying."""
        lines = [f"{self.day} {self} to {self.document.receiver.name}: {self.amount}"]
        lines += [f"[{box.label} {box.figure} {box.note}]" for box in self.highlights]
        texts = [block.text for block in self.blocks if isinstance(block, Text | PaymentSlip)]
        lines += [text for text in texts if _ABOUT_PAYING.search(text)]
        return "\n      ".join(lines)

    @property
    def words(self):
        """All that is printed."""
        pieces = [self.document.title, self.document.subject, self.prose]
        for highlight in self.highlights:
            pieces += [highlight.label, highlight.figure, highlight.note]
        for table in self.tables:
            for row in table.rows:
                pieces += [*row.cells, row.note]
        return _spaced(" ".join(pieces))

    def numbers_in_table(self, first_column):
        """The documents that the table with this first heading lists."""
        rows = [row for table in self.tables if table.columns[0].title == first_column for row in table.rows]
        named = " ".join(row.cells[0] for row in rows)
        return [int(number) for number in re.findall(r"[Nn]r\.\s(\d+)", named)]

    def _instructions(self):
        says = Instructions()
        prose = self.prose
        for slip in self.slips:
            if match := re.match(rf"Betal {_KRONER} senest {_DAY}", slip):
                says.slip = danish_number(match[1]), long_day(match[2])
        says.replaces_overdue_slips = "erstatter de tidligere indbetalingskort" in prose
        for number, day in re.findall(rf"Betal ikke {_SLIP}", prose):
            says.slips_changed[int(number) if number else long_day(day)] = Decimal(0)
        for amount, number, day in re.findall(rf"Betal kun {_KRONER} med {_SLIP}", prose):
            says.slips_changed[int(number) if number else long_day(day)] = danish_number(amount)
        for day in re.findall(rf"Der trækkes ikke noget via Betalingsservice {_DAY}", prose):
            says.draws[long_day(day)] = Decimal(0)
        for amount, day in re.findall(rf"{_KRONER} trækkes via Betalingsservice {_DAY}", prose):
            says.draws[long_day(day)] = danish_number(amount)
        coming = rf"Du får et indbetalingskort fra Betalingsservice på {_KRONER} til betaling {_DAY}"
        for amount, day in re.findall(coming, prose):
            says.slips_to_come[long_day(day)] = danish_number(amount)
        for day in re.findall(rf"Du får ikke noget indbetalingskort fra Betalingsservice til {_DAY}", prose):
            says.slips_to_come[long_day(day)] = Decimal(0)
        if "Den udbetaling, vi tidligere har skrevet om, bortfalder" in prose:
            says.payout = Decimal(0)
        if payouts := re.findall(rf"{_KRONER} udbetales (?:til dig|via Betalingsservice)", prose):
            says.payout = sum(map(danish_number, payouts))
        says.kept = sum(
            map(danish_number, re.findall(rf"{_KRONER} bliver stående på (?:din konto|kontoen)", prose)), Decimal(0)
        )
        if match := re.search(rf"{_KRONER} af den skal du betale tilbage", prose):
            says.asked_later = danish_number(match[1])
        for table in self.tables:
            if table.columns[0].title == "Afdrag":
                rows = [row.cells for row in table.rows if row.style == "normal"]
                says.parts = [(danish_number(cells[2]), long_day(cells[1])) for cells in rows]
        return says
