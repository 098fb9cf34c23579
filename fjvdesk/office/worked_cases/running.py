"""Runs files of worked cases. No data file is involved."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

from fjvdesk.billing.connections.offer import Quote
from fjvdesk.billing.pricing.lines import Line
from fjvdesk.billing.statements.statement import Statement
from fjvdesk.billing.trials.worked_cases import WorkedCase, calculate, figures, misses
from fjvdesk.core import danish
from fjvdesk.core.money import plain
from fjvdesk.core.problems import Refused
from fjvdesk.core.yamlfile import YamlFile, read_yaml
from fjvdesk.tariff.load import load_tariff
from fjvdesk.tariff.sheet import Tariff


@dataclass(frozen=True)
class Solved:
    case: WorkedCase
    tariff: Tariff
    result: Quote | Statement

    @property
    def notes(self) -> list[str]:
        """The working that belongs to no single line."""
        result = self.result
        notes = []
        if result.area:
            notes += [f"{step.text}: {step.working} = {danish.number(step.m2)} m²" for step in result.area.steps]
        if isinstance(result, Quote):
            for share, plots in Counter(result.plot_shares).items():
                notes.append(f"{danish.count(plots, 'parcel', 'parceller')} à {danish.kroner(share)}")
            return notes
        if result.billed:
            notes.append(f"Opkrævet aconto: {danish.kroner(result.billed)}")
        if result.dropped:
            notes.append(f"Under mindstebeløbet og bortfalder: {danish.kroner(result.dropped)}")
        return notes

    @property
    def warnings(self) -> list[str]:
        warnings = list(self.result.warnings)
        assumed = self.result.bill.assumed
        if assumed:
            warnings.append(f"Bygger på antagne værdier: {danish.quoted(assumed)}.")
        return warnings


@dataclass(frozen=True)
class CaseOutcome:
    name: str
    solved: Solved | None
    error: str
    failures: tuple[str, ...]  # how it differs from what was expected; a refusal that was not expected is one

    def as_json(self) -> dict[str, Any]:
        if self.solved is None:
            return {"name": self.name, "error": self.error}
        return {
            "name": self.name,
            "lines": [_line(line) for line in self.solved.result.bill.lines],
            **{key: plain(value) for key, value in figures(self.solved.result).items()},
            "notes": self.solved.notes,
            "warnings": self.solved.warnings,
        }


def run_cases(path: Path) -> Iterator[CaseOutcome]:
    """The outcome of each case in a file, which holds a list of cases or a single one."""
    file = read_yaml(path)
    if isinstance(file.data, dict):
        file.data = [file.data]
        file.lines = {(0, *location): line for location, line in file.lines.items()}
    if not isinstance(file.data, list):
        raise Refused(file.problem((), "Filen skal være en liste af regneeksempler, der hver begynder med »- name:«."))
    tariffs = cache(partial(load_tariff, beside=path.parent))
    for index in range(len(file.data)):
        yield _outcome(file, index, tariffs)


def _outcome(file: YamlFile, index: int, tariffs: Callable[[str], Tariff]) -> CaseOutcome:
    written = file.data[index] if isinstance(file.data[index], dict) else {}
    name = str(written.get("name") or f"Nr. {index + 1}")
    place = file.problem((index,), "").place
    expect = written.get("expect")
    refusal_expected = isinstance(expect, dict) and str(expect.get("refused")).lower() in ("true", "yes")
    try:
        case = file.validated(WorkedCase, index)
        tariff = tariffs(case.tariff)
        result = calculate(case, tariff)
    except Refused as refused:
        error = str(refused.at(place))
        return CaseOutcome(name, solved=None, error=error, failures=() if refusal_expected else (error,))
    failures = []
    if refusal_expected:
        failures.append(f"{place}: »{name}« skulle afvises, men blev beregnet.")
    missed = misses(case.expect, result) if case.expect else ()
    for miss in missed:
        got = "intet" if miss.got is None else danish.amount(miss.got)
        expected = "intet" if miss.expected is None else danish.amount(miss.expected)
        failures.append(f"{place}: »{name}« giver {miss.key} {got}, men {expected} var ventet.")
    return CaseOutcome(name, Solved(case, tariff, result), error="", failures=tuple(failures))


def _line(line: Line) -> dict[str, Any]:
    """A bill's line as JSON. Its price has two decimals, or as many more as it needs."""
    price = plain(line.price) if line.price == round(line.price, 2) else f"{line.price.normalize():f}"
    as_json: dict[str, Any] = {
        "text": line.text,
        "quantity": f"{line.quantity.normalize():f}",
        "unit": line.unit,
        "price": price,
        "amount": plain(line.amount),
        "vat": line.vat,
        "clause": line.clause,
        "working": line.working,
    }
    if line.period:
        as_json["from"] = line.period.first.isoformat()
        as_json["to"] = line.period.last.isoformat()
    return as_json
