"""Why a statement differs from the earlier system's, as far as the figures can tell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum

from fjvdesk.billing.pricing.lines import Line, measure
from fjvdesk.billing.trials.old_system import MOTIVATION, ROUNDING, ComparedLine, OldAndNew
from fjvdesk.core import danish
from fjvdesk.core.money import ZERO, rounded, total, without_vat

_SLACK = Decimal("0.02")  # kroner that rounding a line and its VAT can move
_KWH_SLACK = 3  # a hundredth of a GJ
_M3_SLACK = 1


class DifferenceTopic(StrEnum):
    """What a difference is about, as the list names it."""

    USE = "Forbrug"
    AREA = "Areal"
    PRICE = "Pris"
    LINE = "Et bidrag"
    MOTIVATION = "Motivationstarif"
    VAT = "Moms"
    MOVE = "Flytning"
    ON_ACCOUNT = "Aconto"
    ROUNDING = "Afrunding"
    UNKNOWN = "Ukendt"


@dataclass(frozen=True)
class Cause:
    topic: DifferenceTopic
    text: str
    line: str = ""  # the title of the line that it is about


def causes(compared: OldAndNew) -> list[Cause]:
    """The likely causes of the difference, the surest first. There are none when the two agree."""
    known: list[Cause] = []
    differing = [line for line in compared.lines if abs(line.difference or ZERO) > ROUNDING]
    if differing:
        known += _in_the_facts(compared)
        for line in differing:
            if not _only_follows(compared, line):
                known.append(_on_a_line(compared, line, known))
    elif abs(compared.difference) > ROUNDING:
        known += list(_in_the_facts(compared)) or _from_the_total(compared)
    if abs(compared.difference) > ROUNDING:
        known += _circumstances(compared)
        known = known or [_unknown(compared)]
    old_billed = compared.old.billed
    if old_billed is not None and old_billed != compared.billed:
        text = f"Aconto er {danish.kroner(compared.billed)} her mod {danish.kroner(old_billed)} i det gamle system."
        known.append(Cause(DifferenceTopic.ON_ACCOUNT, text))
    if compared.difference and abs(compared.difference) <= ROUNDING:
        known.append(Cause(DifferenceTopic.ROUNDING, "Forskellen er så lille, at den kan skyldes afrunding."))
    return known


def _in_the_facts(compared: OldAndNew) -> Iterator[Cause]:
    """The use and the area, where the earlier system gives them."""
    old = compared.old
    if old.kwh is not None and abs(compared.kwh - old.kwh) > _KWH_SLACK:
        text = f"Forbruget er {compared.told_use} her mod {compared.told_heat(old.kwh)} i det gamle system."
        yield Cause(DifferenceTopic.USE, text)
    measures = (
        (DifferenceTopic.USE, "Vandmængden", compared.volume, old.volume, "m³", _M3_SLACK),
        (DifferenceTopic.AREA, "Det beregnede areal", compared.area, old.area, "m²", 0),
    )
    for topic, name, here, there, unit, slack in measures:
        if here is not None and there is not None and abs(here - there) > slack:
            yield Cause(topic, f"{name} er {measure(here, unit)} her mod {measure(there, unit)} i det gamle system.")


def _on_a_line(compared: OldAndNew, line: ComparedLine, known: list[Cause]) -> Cause:
    old = line.old or Decimal(0)
    amounts = f"{line.title} er {danish.kroner(line.here)} her mod {danish.kroner(old)}"
    if not line.lines:
        return Cause(
            DifferenceTopic.LINE, f"{line.title} på {danish.kroner(old)} findes ikke på opgørelsen her.", line.title
        )
    if not old:
        return Cause(DifferenceTopic.LINE, f"{line.title} er ikke opkrævet i det gamle system.", line.title)
    excess = line.here - old
    if compared.old.lines_with_vat and line.lines[0].vat:
        excess = without_vat(excess)
    if line.title == MOTIVATION:
        return Cause(DifferenceTopic.MOTIVATION, f"{amounts} {_in_degrees(compared, excess)}".strip(), line.title)
    if len(line.lines) == 1 and (guess := _quantity_or_price(compared, line.lines[0], excess)):
        return Cause(guess.topic, f"{amounts} {guess.text}", line.title)
    if any(cause.topic == DifferenceTopic.USE for cause in known) and line.lines[0].group == "usage":
        return Cause(DifferenceTopic.USE, amounts, line.title)
    return Cause(DifferenceTopic.LINE, amounts, line.title)


def _from_the_total(compared: OldAndNew) -> list[Cause]:
    """Every simple slip that would give just this difference, on the lines that the old figures leave open."""
    if abs(compared.bill.net - compared.old.total) <= ROUNDING:
        return [Cause(DifferenceTopic.VAT, "Det gamle beløb svarer til beløbet her uden moms.")]
    if compared.billed and abs(compared.total - compared.billed - compared.old.total) <= ROUNDING:
        return [
            Cause(
                DifferenceTopic.ON_ACCOUNT, "Det gamle beløb svarer til saldoen efter aconto og ikke til årets total."
            )
        ]
    excess = without_vat(compared.difference)
    open_lines = [line for line in compared.lines if line.old is None]
    if cause := _line_left_out(open_lines, excess):
        return [cause]
    return _guesses(compared, open_lines, excess)


def _line_left_out(open_lines: Sequence[ComparedLine], excess: Decimal) -> Cause | None:
    """A whole line, or one piece of a line, that is just as large as the difference."""
    for line in open_lines:
        if abs(total(part.amount for part in line.lines) - excess) <= _SLACK:
            topic = DifferenceTopic.MOTIVATION if line.title == MOTIVATION else DifferenceTopic.LINE
            return Cause(topic, f"Forskellen svarer til, at {line.title} ikke er med i det gamle beløb.", line.title)
    for line in open_lines:
        if any(_is_one_piece(part, excess) for part in line.lines):
            text = f"Forskellen svarer til {line.title} én gang {'mere' if excess > 0 else 'mindre'} her."
            return Cause(DifferenceTopic.LINE, f"{text} Er antallet af målere og installationer det samme?", line.title)
    return None


def _guesses(compared: OldAndNew, open_lines: Sequence[ComparedLine], excess: Decimal) -> list[Cause]:
    """The other degrees, areas, prices and lump sums that would give the difference."""
    guesses = []
    for line in open_lines:
        if line.title == MOTIVATION and _is_whole_degrees(compared, excess):
            guesses.append(Cause(DifferenceTopic.MOTIVATION, _in_degrees(compared, excess), line.title))
        elif len(line.lines) == 1:
            line_excess = excess / (1 + _motivation_share(compared, line.lines[0]))
            if guess := _quantity_or_price(compared, line.lines[0], line_excess, alone=True):
                guesses.append(Cause(guess.topic, f"{line.title}: {guess.text}", line.title))
    if abs(excess - rounded(excess, 0)) <= _SLACK:
        lump = danish.kroner(abs(rounded(excess, 0)))
        guesses.append(
            Cause(DifferenceTopic.LINE, f"Forskellen kan være et fast bidrag eller et gebyr på {lump} uden moms.")
        )
    return guesses


def _is_one_piece(line: Line, excess: Decimal) -> bool:
    """Whether the difference is a yearly charge's price for one meter or one installation."""
    return line.group == "yearly" and line.unit == "stk." and abs(abs(excess) - line.price) <= _SLACK


def _motivation_share(compared: OldAndNew, line: Line) -> Decimal:
    """What the motivation tariff adds to each krone of this line."""
    share = Decimal(0)
    for verdict in compared.statements[0].verdicts:
        rate = verdict.rule.surcharge if verdict.degrees > 0 else verdict.rule.deduction
        base = total(part.amount for part in compared.bill.lines if part.charge in verdict.rule.of)
        if rate and rate.percent is not None and base and line.charge in verdict.rule.of:
            share += verdict.line.amount / base
    return share if share > -1 else Decimal(0)


def _only_follows(compared: OldAndNew, line: ComparedLine) -> bool:
    """Whether it is a motivation tariff that differs only because the lines that it is a percentage of do."""
    if line.title != MOTIVATION or line.difference is None:
        return False
    expected = Decimal(0)
    for base in compared.lines:
        if base.lines and base.difference:
            expected += base.difference * _motivation_share(compared, base.lines[0])
    return bool(expected) and abs(line.difference - expected) <= ROUNDING


def _quantity_or_price(compared: OldAndNew, line: Line, excess: Decimal, *, alone: bool = False) -> Cause | None:
    """A round quantity or a round price that gives the line `excess` less.

    When the line is guessed at from the total `alone`, only an area or a price counts: some use or other, and
    some price of a single piece, would fit any difference.
    """
    is_product = abs(line.quantity * line.price - line.amount) <= _SLACK
    if line.group not in ("yearly", "usage") or not is_product or not line.amount or excess >= line.amount:
        return None
    old_amount = line.amount - excess
    is_area = line.unit == "m²"
    quantity = rounded(old_amount / line.price * 2, 0) / 2 if is_area else rounded(old_amount / line.price, 3)
    quantity_fits = abs(quantity * line.price - old_amount) <= _SLACK
    price = rounded(old_amount / line.quantity, 4 if line.unit == "kWh" else 2)
    price_fits = abs(line.quantity * price - old_amount) <= _SLACK and not (alone and line.quantity == 1)
    as_quantity = f"{measure(quantity, line.unit)} i stedet for {measure(line.quantity, line.unit)}"
    as_price = f"en pris på {danish.price(price)} kr. i stedet for {danish.price(line.price)} kr. uden moms"

    if is_area and quantity_fits and (compared.old.area is None or compared.old.area != compared.area):
        part = _part_of_area(compared, line.quantity - quantity)
        also = f", eller til {as_price}" if price_fits and not part and compared.old.area is None else ""
        return Cause(DifferenceTopic.AREA, f"Det gamle beløb svarer til {as_quantity}{also}.{part}")
    use_differs = compared.old.kwh is not None and abs(compared.old.kwh - compared.kwh) > _KWH_SLACK
    if price_fits and not (line.group == "usage" and use_differs):
        return Cause(DifferenceTopic.PRICE, f"Det gamle beløb svarer til {as_price}.")
    if line.group == "usage" and not alone and compared.old.kwh is None:
        return Cause(DifferenceTopic.USE, f"Det gamle beløb svarer til ca. {as_quantity}.")
    return None


def _part_of_area(compared: OldAndNew, m2: Decimal) -> str:
    area = compared.statements[-1].area
    for step in area.steps if area else ():
        if step.m2 == abs(m2):
            return f" Forskellen er lige så stor som »{step.text}« her."
    return ""


def _old_degrees(compared: OldAndNew, excess: Decimal) -> tuple[Decimal, Decimal] | None:
    """The degrees that are paid for here, and those that would give `excess` less."""
    verdict = compared.statements[0].verdict
    if (
        len(compared.statements) > 1
        or len(compared.statements[0].verdicts) > 1
        or verdict is None
        or not verdict.degree_worth
    ):
        return None
    return verdict.degrees, rounded(verdict.degrees - excess / verdict.degree_worth)


def _is_whole_degrees(compared: OldAndNew, excess: Decimal) -> bool:
    if (degrees := _old_degrees(compared, excess)) is None:
        return False
    here, there = degrees
    return there % 1 == 0 and abs(here - there) < 1


def _in_degrees(compared: OldAndNew, excess: Decimal) -> str:
    if (degrees := _old_degrees(compared, excess)) is None:
        return ""
    here, there = degrees
    text = f"Det gamle beløb svarer til {danish.number(there)} grader i stedet for {danish.number(here)}."
    if _is_whole_degrees(compared, excess):
        text += " Det gamle system regner måske i hele grader."
    return text


def _circumstances(compared: OldAndNew) -> Iterator[Cause]:
    count = len(compared.statements)
    if count != compared.old.statements:
        here = danish.count(count, "opgørelse", "opgørelser")
        text = f"Året har {here} her, og de gamle tal er fra {compared.old.statements}. Mangler der en flytning?"
        if count > compared.old.statements:
            text = f"Året har {here} her på grund af flytning. Er de alle med i det gamle beløb?"
        yield Cause(DifferenceTopic.MOVE, text)
    if compared.old.kwh is None and any(statement.use.estimated for statement in compared.statements):
        yield Cause(DifferenceTopic.USE, "Forbruget er skønnet her. Det gamle system kan have brugt et andet tal.")


def _unknown(compared: OldAndNew) -> Cause:
    if compared.old.lines:
        return Cause(
            DifferenceTopic.UNKNOWN, "De gamle linjer stemmer, så det gamle beløb rummer noget, der ikke står på dem."
        )
    return Cause(
        DifferenceTopic.UNKNOWN, "Årsagen kan ikke ses af totalen. Tilføj den gamle opgørelses linjer og forbrug."
    )
