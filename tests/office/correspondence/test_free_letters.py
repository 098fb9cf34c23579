from datetime import date

import pytest

from fjvdesk.core.problems import Refused
from fjvdesk.letters.correspondence import merging
from fjvdesk.letters.model.blocks import Bullets, Heading, Text
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.correspondence import audiences, free_letters, templates
from fjvdesk.office.correspondence.fields import FIELDS
from fjvdesk.office.correspondence.free_letters import FreeLetter, Incomplete
from fjvdesk.office.correspondence.templates import Wording
from fjvdesk.office.importing import undo
from fjvdesk.office.ledger import documents
from fjvdesk.office.office import open_office
from fjvdesk.office.register import create
from fjvdesk.office.safety.anonymising import anonymise
from fjvdesk.office.supply.parties import Site
from fjvdesk.store.tables.register import Customer, Tenancy
from tests.support.budget import budgeted_house, change_tenant, read_since
from tests.support.town import add_house, pdf_text


def letter(text, title="Nyt fra værket", **blanks):
    return FreeLetter(Wording(title=title, text=text), blanks)


def to_everyone(office, free_letter):
    return office.run(free_letters.issue, free_letter, office.read(audiences.residents))


def test_a_text_becomes_paragraphs_bullets_and_headings_and_a_value_is_never_read_as_a_mark():
    text = "Kære {Navn}\n\n# Om {?Dag}\n- {telefon|intet nummer}\n- to\n{navn}"

    blocks = merging.merged_blocks(text, {"navn": "- {telefon} <b>"}, {"Dag": "mandag"})

    assert blocks == (
        Text("Kære - {telefon} <b>"),
        Heading("Om mandag"),
        Bullets(("intet nummer", "to")),
        Text("- {telefon} <b>"),
    )


@pytest.mark.parametrize(
    ("wording", "said"),
    [
        (letter("Kære {nanv}"), "Feltet {nanv} findes ikke. Mente du {navn}?"),
        (letter("Kære {navn"), "Der mangler en klamme ved »{navn«"),
        (letter("Kære {}"), "Feltet {} findes ikke"),
        (letter("Vi kommer {?Dag}"), "Udfyld »Dag«"),
        (letter("Hej", title="Til {navn}"), "{navn} kan kun stå i teksten"),
        (letter("Hej", title=""), "Skriv en overskrift"),
        (letter("Se {årsforbrug}"), "{årsforbrug} er tomt for Søren Kjærgaard"),
    ],
)
def test_a_letter_with_a_field_that_cannot_be_filled_in_is_not_issued(office, wording, said):
    office.run(add_house)

    with pytest.raises(Refused) as refused:
        to_everyone(office, wording)

    assert said in str(refused.value)
    assert office.read(documents.listed) == []


def test_an_empty_field_names_only_those_who_lack_it_and_a_fallback_lets_them_have_the_letter(office):
    with_phone = office.run(add_house, "Ida Holm", "Havnegade 2")
    office.run(add_house, "Per Bak", "Havnegade 4")
    office.run(lambda books: setattr(books.get(Customer, with_phone.customer), "phone", "20 30 40 50"))

    with pytest.raises(Incomplete) as incomplete:
        to_everyone(office, letter("Vi ringer på {telefon}."))
    issued = to_everyone(office, letter("Vi ringer på {telefon|dit nummer}."))

    assert [gap.addressee.name for gap in incomplete.value.gaps] == ["Per Bak"]
    assert [document.body for document in issued] == [
        (Text("Vi ringer på 20 30 40 50."),),
        (Text("Vi ringer på dit nummer."),),
    ]


def test_a_customer_with_two_installations_gets_one_letter_unless_it_tells_of_the_installation(office):
    first = office.run(add_house, "Boligforeningen", "Havnegade 2")
    second = office.run(add_house, "Ida Holm", "Havnegade 4")
    office.run(lambda books: setattr(books.get(Tenancy, second.installation), "customer_id", first.customer))

    [general] = to_everyone(office, letter("Kære {navn}"))
    from_her_page = office.read(audiences.customers, [first.customer])
    about_each = office.run(free_letters.issue, letter("Vi lukker på {adresse}"), from_her_page)

    assert (general.subject, general.receiver.address) == ("", ("Havnegade 2", "9370 Hals"))
    assert [document.body[0].text for document in about_each] == [
        "Vi lukker på Havnegade 2",
        "Vi lukker på Havnegade 4",
    ]


def test_a_customer_without_any_address_is_said(office):
    customer_id = office.run(lambda books: create.create_customer(books, create.CustomerDetails("Ida Holm")).id)

    with pytest.raises(Incomplete, match="ingen postadresse på Ida Holm"):
        office.run(free_letters.issue, letter("Hej"), office.read(audiences.customers, [customer_id]))


def test_a_letter_reprints_as_issued_until_anonymising_takes_its_text(office):
    house = office.run(add_house)
    [issued] = to_everyone(office, letter("Kære {navn}. Tak for besøget hos din datter."))
    assert render(office.read(documents.load, issued.number)) == render(issued)
    assert "Kære Søren Kjærgaard. Tak for besøget hos din datter." in pdf_text(render(issued))

    office.run(change_tenant, house, date(2027, 1, 31))
    office.work_date = date(2034, 1, 1)
    office.run(anonymise, [house.customer])

    reprint = pdf_text(render(office.read(documents.load, issued.number)))
    assert "Nyt fra værket" in reprint
    assert "Søren" not in reprint
    assert "datter" not in reprint


def test_a_letter_does_not_stand_in_the_way_of_undoing_an_import_that_changed_an_area(office, cli, tmp_path):
    office.run(add_house)
    office.close()
    path = tmp_path / "register.csv"
    cli("export", office.path, "register", path, "--today", "2027-01-15")
    path.write_text(path.read_text("utf-8-sig").replace(";130;", ";310;"), "utf-8-sig")
    assert cli("import", office.path, "register", path, "--today", "2027-01-15")[0] == 0

    with open_office(office.path, date(2027, 1, 15)) as reopened:
        to_everyone(reopened, letter("Kære {navn}"))
        [record] = reopened.read(undo.past_imports)
        reopened.run(undo.take_back, record.id)

        assert record.changed == 1
        assert reopened.read(undo.past_imports)[0].taken_back


def test_those_who_cool_worst_are_told_their_own_cooling_and_its_price(office):
    office.work_date = date(2027, 1, 20)
    for name, address, returned in (
        ("God", "Havnegade 2", 33),
        ("Slem", "Havnegade 4", 45),
        ("Værst", "Havnegade 6", 50),
    ):
        house = office.run(budgeted_house, 2026, name, address)
        office.run(read_since, house, date(2026, 12, 31), "18.1", 470, returned=returned)
    advice = FreeLetter(templates.shipped_templates()[templates.COOLING_ADVICE])

    worst = office.read(audiences.worst_cooling)
    text = pdf_text(render(office.read(free_letters.drafts, advice, worst)[0]))

    assert [addressee.name for addressee in worst] == ["Værst", "Slem"]
    assert "afkølet 18,0 °C" in text  # 68 °C less 50 °C
    assert "et tillæg på ca." in text


@pytest.mark.parametrize(
    ("street", "name"),
    [
        ("Havnegade 12B, 1. tv", "Havnegade"),
        ("Sdr. Havnevej 3 A", "Sdr. Havnevej"),
        ("Christian 4. Vej 7", "Christian 4. Vej"),
        ("5. Juni Plads 2", "5. Juni Plads"),
        ("Torvet 2-4", "Torvet"),
        ("Skolen, kælderen", "Skolen"),
    ],
)
def test_a_street_is_the_address_without_number_and_door(street, name):
    assert audiences.street_name(Site(1, "1", 1, street, "9370", "Hals")) == f"{name}, 9370 Hals"


def test_templates_are_made_renamed_deleted_and_restored(office):
    shipped = list(templates.shipped_templates())
    own = Wording(title="Måleren", text="Kære {navn}")
    office.run(templates.save_template, "Målerskift", own)
    office.run(templates.save_template, "Ny måler", own, "Målerskift")
    office.run(templates.save_template, shipped[0], own, shipped[0])
    office.run(templates.delete_template, shipped[1])
    assert office.read(templates.templates) == {
        shipped[0]: own,
        shipped[2]: templates.shipped_templates()[shipped[2]],
        "Ny måler": own,
    }

    with pytest.raises(Refused, match="allerede en skabelon"):
        office.run(templates.save_template, "ny måler", own)
    with pytest.raises(Refused, match="findes ikke"):
        office.run(templates.save_template, "Fejl", Wording(text="{cpr}"))
    office.run(templates.restore_shipped)
    assert office.read(templates.templates) == templates.shipped_templates() | {"Ny måler": own}


def test_every_field_has_a_value_for_a_customer_who_has_everything_and_the_shipped_templates_are_sound(office):
    house = office.run(budgeted_house, 2026, phone="20304050", email="s@example.dk")
    office.run(read_since, house, date(2026, 12, 31), "18.1", 470)

    [issued] = to_everyone(office, letter("\n".join(f"{name}: {{{name}}}" for name in FIELDS)))

    lines = issued.body[0].text.splitlines()
    assert {"årsforbrug: 18.100 kWh", "årsudgift: 16.652 kr.", "returtemperatur: 33,0 °C", "saldo: 0,00 kr."} < set(
        lines
    )
    for wording in templates.shipped_templates().values():
        assert list(templates.problems(wording)) == []
