"""Several rows about one installation are its meters, or its tenants in turn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from fjvdesk.core import danish
from fjvdesk.core.money import total
from fjvdesk.core.periods import DAY, Period
from fjvdesk.core.problems import Problem, Refused
from fjvdesk.exchange.questions import Question
from fjvdesk.office.importing.register.rows import MeterRow, RegisterRow, address_key


@dataclass(frozen=True)
class Turn:
    """One tenant's time at the installation, with their rows joined into one."""

    row: RegisterRow
    rows: Sequence[RegisterRow]

    @property
    def days(self) -> Period:
        return Period.of(self.row.since, self.row.moved_out or self.row.until)


def in_row(row: RegisterRow, message: str) -> Refused:
    """A refusal that is placed in that row."""
    return Refused(Problem(message, row=row.record.row))


def repeated_row(row: RegisterRow, earlier: Sequence[RegisterRow]) -> RegisterRow | None:
    """The earlier row that it adds neither a tenant nor a meter to."""
    for other in earlier:
        is_same_stay = tenant_of(other) == tenant_of(row) and (row.since == other.since or other.moved_out is None)
        if is_same_stay and _meter_numbers(row) <= _meter_numbers(other):
            return other
    return None


def tenant_of(row: RegisterRow) -> str:
    return str(row.customer.get("number") or row.customer.get("name", ""))


def _meter_numbers(row: RegisterRow) -> set[str]:
    return {meter.number.lstrip("0") for meter in row.meters or ()}


def turns_of(rows: Sequence[RegisterRow]) -> list[Turn]:
    """An installation's rows as its tenants' turns, oldest first.

    Of a move's two dates one is enough. If they are the same day, it is the newcomer's.
    """
    _refuse_other_address(rows)
    _refuse_other_owner(rows)
    stays: list[list[RegisterRow]] = []
    for row in rows:
        same = [stay for stay in stays if _is_same_stay(stay[0], row)]
        if same:
            same[0].append(row)
        else:
            stays.append([row])
    turns = [Turn(_joined(stay), stay) for stay in stays]
    turns.sort(key=lambda turn: turn.row.moved_out or date.max)
    if all(turn.row.since for turn in turns[1:]) or not all(turn.row.moved_out for turn in turns[:-1]):
        turns.sort(key=lambda turn: turn.row.since or date.min)
    for position in range(len(turns) - 1):
        turns[position : position + 2] = _handed_over(turns[position], turns[position + 1])
    for turn in turns:
        if turn.row.since and turn.row.moved_out and turn.row.moved_out < turn.row.since:
            raise in_row(turn.row, "Fraflytning ligger før Indflytning. Ret datoerne.")
    return turns


def _is_same_stay(first: RegisterRow, row: RegisterRow) -> bool:
    has_returned = bool(first.moved_out and row.since and row.since > first.moved_out)
    return tenant_of(row) in (tenant_of(first), "") and row.vacant == first.vacant and not has_returned


def _refuse_other_address(rows: Sequence[RegisterRow]) -> None:
    placed = [row for row in rows if "address" in row.place]
    for row in placed[1:]:
        if _address(row) != _address(placed[0]):
            message = (
                f"Installation {row.installation} står også i række {placed[0].record.row} med en anden adresse. "
                "Ret nummeret eller adressen."
            )
            raise in_row(row, message)


def _refuse_other_owner(rows: Sequence[RegisterRow]) -> None:
    owned = [row for row in rows if row.owner]
    for row in owned[1:]:
        if any(row.owner.get(key) != owned[0].owner.get(key) for key in ("number", "name")):
            message = (
                f"Række {owned[0].record.row} er samme installation, men har en anden ejer. "
                "Skriv kun den første ejer, og registrér ejerskiftet på ejendommen."
            )
            raise in_row(row, message)


def _address(row: RegisterRow) -> str:
    return address_key(row.place["address"] + row.supply.get("door", ""), "")[0]


def _handed_over(leaver: Turn, newcomer: Turn) -> tuple[Turn, Turn]:
    """The two turns with both dates of the move filled in. Turns that overlap are refused."""
    last = leaver.row.moved_out
    first = newcomer.row.since
    if first is None and last:
        first = last + DAY
    elif first and last in (None, first) and first != leaver.row.since:
        last = first - DAY
    if first is None or last is None or last >= first:
        message = (
            f"Installation {leaver.row.installation} står også i række {leaver.row.record.row} med en anden kunde på "
            "samme tid. Er det en flytning, så skriv Indflytning eller Fraflytning. Ellers ret nummeret."
        )
        if newcomer.row.record.source.has("remark"):
            message += " Datoen må stå i bemærkningen, fx »indflyttet 01.07.2026«."
        raise in_row(newcomer.row, message)
    return (
        replace(leaver, row=replace(leaver.row, moved_out=last)),
        replace(newcomer, row=replace(newcomer.row, since=first)),
    )


def _joined(rows: Sequence[RegisterRow]) -> RegisterRow:
    """One tenant's rows, which have a meter each, as one row."""
    joined = rows[0]
    if len(rows) == 1:
        return joined
    for row in rows[1:]:
        for details, stated in ((joined.customer, row.customer), (joined.owner, row.owner)):
            if differing := [key for key in stated if details.get(key, stated[key]) != stated[key]]:
                message = (
                    f"Række {joined.record.row} er samme installation, men har »{details[differing[0]]}«. Ret den ene."
                )
                raise in_row(row, message)
        joined = replace(
            joined,
            customer=row.customer | joined.customer,
            owner=row.owner | joined.owner,
            place=row.place | joined.place,
            supply=row.supply | joined.supply,
            since=earliest(joined.since, row.since),
            moved_out=_latest(joined.moved_out, row.moved_out),
            until=_latest(joined.until, row.until),
        )
    amounts: dict[str, list[Decimal]] = {}
    for row in rows:
        for key, amount in row.billed.items():
            amounts.setdefault(key, []).append(amount)
    return replace(
        joined,
        meters=meters_of(rows),
        billed={key: _together(joined, column) for key, column in amounts.items()},
        opening=_together(joined, [row.opening for row in rows if row.opening]) or None,
        remark="; ".join(dict.fromkeys(row.remark for row in rows if row.remark)),
    )


def earliest(*days: date | None) -> date | None:
    return min((day for day in days if day), default=None)


def _latest(*days: date | None) -> date | None:
    return max((day for day in days if day), default=None)


def _together(row: RegisterRow, amounts: list[Decimal]) -> Decimal:
    """Different amounts are added up. The same amount on every row may be one amount that is repeated."""
    amounts = [amount for amount in amounts if amount]
    if len(amounts) > 1 and len(set(amounts)) == 1:
        question = Question(
            "repeated",
            "Gentagne beløb",
            f"Installation {row.installation} har {danish.kroner(amounts[0])} i hver af sine rækker. Er det ét beløb?",
            {"once": "Ja, det er gentaget", "sum": "Nej, læg dem sammen"},
        )
        if row.record.source.answers.ask(question) == "once":
            return amounts[0]
    return total(amounts)


def meters_of(rows: Sequence[RegisterRow]) -> list[MeterRow] | None:
    """Each meter once, or None where no row says anything about meters."""
    if len(rows) == 1 or all(row.meters is None for row in rows):
        return None if rows[0].meters is None else list(rows[0].meters)
    meters: list[MeterRow] = []
    for row in rows:
        earlier: Mapping[str, MeterRow] = {meter.number.lstrip("0"): meter for meter in meters}
        for meter in row.meters or ():
            same = earlier.get(meter.number.lstrip("0"))
            if same is None:
                meters.append(meter)
            elif meter.unit and same.unit and meter.unit != same.unit:
                raise in_row(row, f"Måler {meter.number} står med både {same.unit} og {meter.unit}. Ret det ene.")
    return meters
