"""`check` and `simulate`: trying a sheet before it bills."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from fjvdesk.cli.common import Commands, add_json, add_tariff, command, opened, print_json, say, year
from fjvdesk.core.problems import Problem

if TYPE_CHECKING:
    from fjvdesk.billing.trials.comparison import AmountChange, BreakEven
    from fjvdesk.office.tariffs.what_if import WhatIf


def register(commands: Commands) -> None:
    check = command(commands, "check", "Kontrollér et takstblad", _check, file=False)
    add_tariff(check, "tariff")
    add_json(check)
    simulate = command(commands, "simulate", "Beregn et års forbrug til et andet takstblads priser", _simulate)
    simulate.add_argument("--year", type=year, required=True, metavar="ÅR", help="varmeåret, hvis forbrug bruges")
    add_tariff(simulate)
    simulate.add_argument("--revenue", metavar="KR", help="find den energipris, der giver denne indtægt uden moms")
    simulate.add_argument("--pdf", type=Path, metavar="PDF", help="skriv rapporten til bestyrelsen")
    add_json(simulate)


def _check(arguments: Namespace) -> int:
    from fjvdesk.tariff.review import review_files

    review = review_files(arguments.tariff)
    kinds = (
        ("errors", "Fejl", review.errors),
        ("warnings", "Advarsel", review.warnings),
        ("assumed", "Antaget", review.assumed),
    )
    if arguments.json:
        print_json({key: _problems_as_json(problems) for key, _, problems in kinds})
    for _, word, problems in kinds:
        for problem in problems:
            say(f"{word}: {problem}")
    if not review.errors and not arguments.json:
        print(review.summary())
    return 1 if review.errors else 0


def _problems_as_json(problems: Iterable[Problem]) -> list[dict[str, object]]:
    return [
        {"place": problem.place, "line": problem.row, "key": problem.field, "text": problem.message}
        for problem in problems
    ]


def _simulate(arguments: Namespace) -> None:
    from fjvdesk.core import danish
    from fjvdesk.office.tariffs.what_if import what_if
    from fjvdesk.tariff.load import load_tariff

    sheet = load_tariff(arguments.tariff).sheets[-1]
    revenue = None if arguments.revenue is None else danish.parse_number(arguments.revenue)
    with opened(arguments, write=False) as office:
        result = office.read(what_if, arguments.year, sheet)
        break_even = None if revenue is None else result.comparison.break_even(revenue)
        if arguments.pdf:
            from fjvdesk.core.files import write_bytes
            from fjvdesk.letters.render.pdf import render
            from fjvdesk.office.tariffs.papers import board_report

            write_bytes(arguments.pdf, render(office.read(board_report, result, break_even)))
            say(f"Rapporten ligger i {arguments.pdf.resolve()}")
    if result.left_out:
        say(f"Udeladt: {danish.count(len(result.left_out), 'installation', 'installationer')}, der ikke kan beregnes.")
    if arguments.json:
        print_json(_as_json(arguments.year, result, break_even))
    else:
        _print(result, break_even)


def _figures(change: "AmountChange") -> dict[str, str | None]:
    from fjvdesk.core.money import plain

    percent = None if change.percent is None else plain(change.percent)
    return {
        "before": plain(change.before),
        "after": plain(change.after),
        "change": plain(change.amount),
        "percent": percent,
    }


def _as_json(heating_year: int, result: "WhatIf", break_even: "BreakEven | None") -> dict[str, object]:
    comparison = result.comparison
    prices = None
    if break_even:
        prices = [{"text": price.text, "unit": price.per, "price": f"{price.net:f}"} for price in break_even.prices]
    return {
        "year": heating_year,
        "net": _figures(comparison.net),
        "total": _figures(comparison.with_vat),
        "charges": [
            {"group": revenue.group, "id": revenue.charge, "text": revenue.text, **_figures(revenue)}
            for revenue in comparison.revenues
        ],
        "spread": [{"percent": name, "installations": count} for name, count in comparison.spread()],
        "installations": [
            {"installation": effect.number, "address": effect.address, **_figures(effect)}
            for effect in comparison.effects
        ],
        "blocked": [{"installation": site.number, "reason": reason} for site, reason in result.left_out],
        "break_even": prices,
    }


def _print(result: "WhatIf", break_even: "BreakEven | None") -> None:
    from fjvdesk.core import danish
    from fjvdesk.letters.reports.what_if import break_even_text, change_cells, counts_text

    def line(text: str, cells: tuple[str, ...]) -> None:
        print(f"{text[:44]:44}{''.join(f'{cell:>16}' for cell in cells)}")

    comparison = result.comparison
    line(f"Indtægt uden moms, {result.year}", ("Før, kr.", "Efter, kr.", "Ændring, kr.", "Ændring"))
    for revenue in comparison.revenues:
        line(revenue.text, change_cells(revenue))
    line("I alt", change_cells(comparison.net))
    print(f"\n{counts_text(comparison)}")
    if hardest := comparison.hardest_hit(10):
        print("\nStørste stigninger, inkl. moms")
    for effect in hardest:
        line(f"{effect.number} {effect.address}", change_cells(effect))
    if break_even:
        print(f"\n{break_even_text(break_even)}")
    for site, reason in result.left_out[:20]:
        say(f"  {site.number} {site.address}: {danish.clean(reason)}")
