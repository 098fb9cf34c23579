from datetime import date
from decimal import Decimal

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import documents
from fjvdesk.office.session import sheets
from fjvdesk.office.tariffs import papers, versions
from fjvdesk.office.tariffs.consequences import consequences
from fjvdesk.office.tariffs.todo import todos
from fjvdesk.office.yearend.issuing import issue_statements
from fjvdesk.tariff import revise
from tests.support.sheets import ALL_SHEETS, loaded, short_name
from tests.support.town import pdf_text

HALS = loaded("hals")
DEARER = revise.scaled(HALS, lambda price: Decimal("1.2") if price.id == "subscription" else 1)


def listed(office):
    return [(str(each.period), each.standing, each.number) for each in office.read(versions.versions)]


def agenda(office):
    return office.read(lambda books: [each.text for each in todos(books)])


def test_a_draft_bills_nothing_and_is_overwritten_when_saved_again(office):
    draft = office.run(versions.save_draft, revise.next_year(HALS))
    office.run(versions.save_draft, revise.next_year(DEARER), draft)

    assert listed(office) == [("fra 01.01.2027", "draft", 1), ("fra 01.01.2026", "in_force", 1)]
    assert office.read(lambda books: books.tariff.sheets) == (HALS,)


def test_a_changed_sheet_is_a_new_version_and_issued_statements_stay(town):
    town.run(issue_statements, 2026)

    found = town.read(consequences, DEARER, 1)
    town.run(versions.put_in_force, DEARER, 1)

    assert [(each.numbers, each.change) for each in found.differing] == [([n], Decimal("187.50")) for n in (1, 2, 3)]
    assert listed(town) == [("fra 01.01.2026", "in_force", 2), ("fra 01.01.2026", "replaced", 1)]
    assert town.read(documents.load, 1).figures["total"] == "16651.88"
    assert not town.read(sheets.unaccepted)


def test_moving_a_sheets_start_warns_of_the_days_left_without_one(office):
    found = office.read(consequences, revise.next_year(HALS), 1)

    assert found.warnings == ["Intet takstblad vil gælde 01.01.2026–31.12.2026, så de dage kan ikke afregnes."]


def test_acceptance_carries_over_only_while_the_assumed_values_are_the_same(make_office):
    office, aalborg = make_office("aalborg"), loaded("aalborg")

    office.run(versions.put_in_force, revise.next_year(aalborg))
    assert not office.read(sheets.unaccepted)

    office.run(versions.put_in_force, revise.next_year(aalborg, Decimal(1)))
    assert office.read(sheets.unaccepted)


def test_an_unchanged_sheet_makes_no_version(office):
    assert office.run(versions.put_in_force, HALS, 1) == 1
    assert len(listed(office)) == 1


def test_a_price_change_within_the_year_ends_the_old_sheet_the_day_before(make_office):
    office = make_office("aulum", date(2025, 6, 1))

    office.run(versions.put_in_force, revise.from_day(loaded("aulum"), date(2025, 10, 1)))

    assert listed(office)[:2] == [("01.10.2025–31.12.2025", "in_force", 1), ("01.01.2025–30.09.2025", "in_force", 2)]


def test_a_sheet_that_runs_into_the_next_is_refused(make_office):
    office = make_office("aulum", years=2)

    with pytest.raises(Refused, match="overlapper"):
        office.run(versions.put_in_force, revise.ending(revise.next_year(loaded("aulum")), date(2026, 2, 1)), 1)


def test_only_a_sheet_that_nothing_rests_on_can_be_withdrawn(town):
    later = town.run(versions.put_in_force, revise.next_year(HALS))
    town.run(issue_statements, 2026)

    with pytest.raises(Refused, match="udstedt dokumenter"):
        town.run(versions.withdraw, 1)
    town.run(versions.withdraw, later)

    assert listed(town)[0] == ("fra 01.01.2027", "draft", 1)


def test_confirmed_values_leave_the_letters(town):
    town.run(issue_statements, 2026, [1])
    town.run(versions.confirm_assumed, town.read(versions.assumed_values))
    town.run(issue_statements, 2026, [2])

    assert [bool(town.read(documents.load, number).assumed) for number in (1, 2)] == [True, False]


def test_the_agenda_follows_assumed_values_the_end_filing_and_a_rise(make_office):
    office = make_office("kalundborg", date(2024, 9, 15))
    assert agenda(office) == [
        "Takstbladet udløber 31.12.2024. Lav det næste",
        "Takstbladet fra 01.01.2024 står ikke som anmeldt til Forsyningstilsynet",
    ]

    office.run(versions.record_filing, 1, date(2023, 12, 1))
    new = revise.next_year(loaded("kalundborg"), Decimal(5)).changed(filed=date(2024, 9, 1))
    office.run(versions.put_in_force, new)

    assert agenda(office) == ["Prisstigningen 01.01.2025 er ikke varslet"]
    assert "1 antaget værdi" in agenda(make_office(accept_assumed=False))[0]


@pytest.mark.parametrize("name", ALL_SHEETS, ids=short_name)
def test_the_public_sheet_names_every_charge_and_fee(make_office, name):
    text, sheet = pdf_text(render(make_office(name).read(papers.public_sheet, 1))), loaded(name)

    assert [each.text for each in (*sheet.all_charges(), *sheet.fees) if each.text[:25] not in text] == []


def test_the_public_sheet_shows_prices_with_vat_as_they_are_billed(make_office):
    text = pdf_text(render(make_office("aulum").read(papers.public_sheet, 1)))

    assert "15.720,00 19.650,00" in text
    assert "19.750" not in text


def test_the_heating_year_cannot_be_moved_once_it_has_been_billed(town):
    town.run(issue_statements, 2026)

    with pytest.raises(Refused, match="udstedt opgørelser, som ikke passer"):
        town.run(versions.put_in_force, loaded("hals").changed(year_starts=7), 1)
