"""Telling a customer that the rest of the year's a conto rates change."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from fjvdesk.billing.aconto.instalments import Rate
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.letters.model.blocks import Block, Heading, Highlight, LetterColumn, LetterRow, LetterTable, Text, Together
from fjvdesk.letters.model.document import Document


@dataclass(frozen=True)
class NewRates:
    """The rates that are not billed yet, before and after a budget is priced again."""

    before: tuple[Rate, ...]
    after: tuple[Rate, ...]  # on the same dates
    budget_before: Decimal
    budget_after: Decimal
    new_prices_from: date | None

    @property
    def first_changed(self) -> tuple[Rate, Rate] | None:
        """The earliest rate that changes, as it was and as it becomes."""
        return next(((old, new) for old, new in zip(self.before, self.after, strict=True) if old != new), None)

    @property
    def differ(self) -> bool:
        return self.first_changed is not None


def new_rates_letter(rates: NewRates, day: date, texts: Mapping[str, str]) -> Document:
    """The letter that leads with the first rate to change. It is meant for rates that `differ`."""
    old, new = rates.first_changed or (rates.before[0], rates.after[0])
    direction = "stiger" if new.amount > old.amount else "falder"
    answer = Highlight(
        f"Din rate den {danish.long_day(new.due)} {direction} til",
        danish.kroner(new.amount),
        "Du skal ikke gøre noget nu.",
    )
    closing = [Text(texts[text_id], "small") for text_id in ("instalment", "complaints") if texts.get(text_id)]
    return Document(DocumentKind.RATE_NOTICE, "Nye acontorater", day, (answer, rates_section(rates), *closing))


def rates_section(rates: NewRates) -> Block:
    """Why the budget changes, and each coming rate before and after."""
    rows = [
        LetterRow((new.name, danish.day(new.due), danish.amount(old.amount), danish.amount(new.amount)))
        for old, new in zip(rates.before, rates.after, strict=True)
    ]
    sum_before = total(rate.amount for rate in rates.before)
    sum_after = total(rate.amount for rate in rates.after)
    rows.append(LetterRow(("I alt inkl. moms", "", danish.amount(sum_before), danish.amount(sum_after)), style="sum"))
    columns = (
        LetterColumn("Rate", 4),
        LetterColumn("Dato", 3),
        LetterColumn("Hidtil, kr.", 3, right=True),
        LetterColumn("Fremover, kr.", 3, right=True),
    )
    left_over = rates.budget_after - rates.budget_before - (sum_after - sum_before)
    return Together(
        (Heading("Dine rater resten af året"), Text(_why(rates, left_over)), LetterTable(columns, tuple(rows)))
    )


def _why(rates: NewRates, left_over: Decimal) -> str:
    cause = "Med ejendommens nye oplysninger"
    if rates.new_prices_from:
        cause = f"Med priserne fra {danish.long_day(rates.new_prices_from)}"
    sentences = [
        f"{cause} ændres dit budget for året fra {danish.kroner(rates.budget_before)} "
        f"til {danish.kroner(rates.budget_after)}",
        "Du får en regning for hver rate, som du plejer.",
    ]
    if left_over:
        sentences.append("Det, som raterne ikke kan rumme, udlignes på årsopgørelsen.")
    return " ".join(sentences)
