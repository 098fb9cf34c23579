"""What a bank statement's columns hold, where their titles do not say: judged by their cells."""

import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from fjvdesk.exchange.mapping import Layout, holds_dates, plain
from fjvdesk.exchange.table import Figure, Row, TableFile

Body = Sequence[Sequence[str]]

_IN = "k c cr crdt kredit credit ind in indsat indbetaling indbetalt indgaaende indgaaet"
_OUT = "d dr db dbit debet debit ud out haevet haevning udbetaling udbetalt udgaaende udgaaet"
_MONEY = re.compile(r"(kr\.? ?)?[-+−]? ?[0-9][0-9., \xa0]*[.,][0-9]{2}-?( ?kr\.?| ?DKK)?")
_WHOLE = re.compile(r"-?[0-9]{1,9}([.,][0-9])?")
_CURRENCY = re.compile(r"DKK|EUR|SEK|NOK|USD|GBP")
_EXTRAS = ("balance", "reference", "out", "direction")


def comes_in(cell: str) -> bool | None:
    """Which way a cell says that the money goes, or None if it is no such word. The bank's credit is money in."""
    if cell.strip() == "+" or plain(cell) in _IN.split():
        return True
    if cell.strip() == "-" or plain(cell) in _OUT.split():
        return False
    return None


def by_content(table: TableFile, layout: Layout) -> Layout:
    """The layout of a statement without a header, or one with a header completed by its column of directions."""
    first_posting = next((row for row in table.head if _is_posting(row)), None)
    has_header = "day" in layout.columns or "day" in layout.rivals or layout.header_from <= layout.after
    if first_posting and (not has_header or first_posting[0] <= layout.after) and "day" not in layout.columns:
        layout = _without_header(table, first_posting[0])
    # A statement can be read without these, so a doubt about one of them stops nothing.
    rivals = {key: positions for key, positions in layout.rivals.items() if key not in _EXTRAS}
    columns = dict(layout.columns)
    body = _body(table, layout.after, len(layout.titles))
    if "amount" in columns and "direction" not in columns and "out" not in columns:
        has_signs = any("-" in cells[columns["amount"]] for cells in body)
        unused = [position for position in range(len(layout.titles)) if position not in columns.values()]
        directions = [position for position in unused if _holds_directions(_filled(body, position))]
        if directions and not has_signs:
            columns["direction"] = directions[0]
    return replace(layout, columns=columns, rivals=rivals)


def _is_posting(row: Row) -> bool:
    cells = row[1]
    return holds_dates(cells[:1]) and any(_is_money(cell) for cell in cells[1:])


def _is_money(cell: str) -> bool:
    return type(cell) is Figure or bool(_MONEY.fullmatch(cell.strip()[:40]))


def _body(table: TableFile, after: int, width: int) -> Body:
    return [cells + [""] * (width - len(cells)) for number, cells in table.head if number > after]


def _filled(body: Body, position: int) -> list[str]:
    return [cells[position] for cells in body if cells[position].strip()]


def _holds_directions(cells: Sequence[str]) -> bool:
    directions = [comes_in(cell) for cell in cells]
    is_blank = all(cell.strip() == "-" for cell in cells)
    return False in directions and not is_blank and 2 * directions.count(None) <= len(directions)


def _without_header(table: TableFile, first_row: int) -> Layout:
    """The date comes first. The text is the column with most letters, and the amounts are told apart by the balance."""
    width = max(len(cells) for _, cells in table.head)
    body = [cells for cells in _body(table, first_row - 1, width) if holds_dates(cells[:1])]
    columns = {"day": 0}
    money = []
    letters = {}
    for position in range(1, width):
        cells = _filled(body, position)
        if not cells or holds_dates(cells):
            continue
        if any(map(_is_money, cells)) and all(_is_money(cell) or _WHOLE.fullmatch(cell.strip()) for cell in cells):
            money.append(position)
        elif all(_CURRENCY.fullmatch(cell.strip()) for cell in cells):
            columns["currency"] = position
        elif not all(comes_in(cell) is not None and len(cell) < 7 for cell in cells):
            letters[position] = sum(map(str.isalpha, "".join(cells)))
    if letters:
        columns["text"] = max(letters, key=letters.__getitem__)
    columns |= _amounts(body, money)
    titles = [f"Kolonne {position + 1}" for position in range(width)]
    return Layout(titles, after=first_row - 1, columns=columns, header_from=first_row)


def _amounts(body: Body, money: list[int]) -> dict[str, int]:
    """Which columns of money are the amount, what goes out and the balance. In doubt, the user must say."""
    always_filled = [position for position in money if len(_filled(body, position)) == len(body)]
    if len(money) == 1:
        return {"amount": money[0]}
    if len(money) == 2 and money[0] in always_filled:
        first, second = money
        if second > first + 1 and not _filled(body, first + 1):
            return {}  # the empty column may be the one for money that comes in
        if _steps_explained(body, second, None, first) > _steps_explained(body, first, None, second):
            return {"amount": second, "balance": first}
        return {"amount": first, "balance": second}
    if len(money) == 3:
        first, second, balance = money
        in_first = _steps_explained(body, first, second, balance)
        in_second = _steps_explained(body, second, first, balance)
        if in_first > in_second:
            return {"amount": first, "out": second, "balance": balance}
        if in_second > in_first:
            return {"amount": second, "out": first, "balance": balance}
    return {}


def _steps_explained(body: Body, incoming: int, outgoing: int | None, balance: int) -> int:
    """How many changes of the balance those columns account for, read from the oldest line to the newest."""

    def moved(cells: Sequence[str]) -> Decimal:
        return _figure(cells[incoming]) - (0 if outgoing is None else abs(_figure(cells[outgoing])))

    downwards = 0
    upwards = 0
    for above, below in pairwise(body):
        change = _figure(below[balance]) - _figure(above[balance])
        downwards += change == moved(below)
        upwards += -change == moved(above)
    return max(downwards, upwards)


def _figure(cell: str) -> Decimal:
    """A cell's value in øre, only for comparing columns. An empty cell moves nothing."""
    if type(cell) is Figure:
        return Decimal(cell) * 100
    oere = Decimal(re.sub("[^0-9]", "", cell)[:20] or 0)
    return -oere if re.search("[-−]", cell) else oere
