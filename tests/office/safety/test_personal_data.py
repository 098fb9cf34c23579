import json
from datetime import date
from decimal import Decimal
from zipfile import ZipFile

import pytest
from sqlmodel import select

from fjvdesk.core.problems import Refused
from fjvdesk.letters.render.pdf import render
from fjvdesk.office.ledger import documents
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.payments.payouts import set_bank_account
from fjvdesk.office.register import forwarding
from fjvdesk.office.safety import anonymising, personal_export
from fjvdesk.office.safety.verify import verify
from fjvdesk.store.tables.register import Tenancy
from tests.support.books import invoice_fees
from tests.support.town import add_house, add_reading, pdf_text


@pytest.fixture
def former(office):
    """Moved out in 2026, and was billed 750 kr. in January 2027."""

    def lived_there(books):
        house = add_house(books, "Valdemar Enestående")
        books.session.exec(select(Tenancy)).one().last_day = date(2026, 6, 30)
        add_reading(books, house.meter, date(2026, 6, 30), "110.5")
        add_reading(books, house.meter, date(2026, 12, 31), "118.25")
        for street, day in (("Mellemvej 1", date(2026, 5, 31)), ("Sidstevej 2", date(2026, 6, 30))):
            forwarding.send_letters_to(
                books, house.customer, {"address": street, "postcode": "9000", "town": "By"}, day
            )
        set_bank_account(books, house.customer, "1234", "5550001111")
        invoice_fees(books, house)
        return house

    return office.run(lived_there)


def test_the_export_holds_their_own_data_and_nobody_elses(office, former, tmp_path):
    office.run(invoice_fees, office.run(add_house, "Åse Bækgård", "Havnegade 2"))

    office.read(personal_export.export, former.customer, tmp_path / "kunde.zip")

    with ZipFile(tmp_path / "kunde.zip") as archive:
        (letter,) = (name for name in archive.namelist() if name.endswith(".pdf"))
        assert "Valdemar Enestående" in pdf_text(archive.read(letter))
        assert archive.read("Aflæsninger.csv").decode().splitlines()[1:] == ["07120001;30.06.2026;110,5;MWh;;;"]
        assert "750,00" in archive.read("Konto.csv").decode()
        records = archive.read("data.json").decode()
    assert json.loads(records)["customer"][0]["name"] == "Valdemar Enestående"
    assert "5550001111" in records and "Åse" not in records


def test_nobody_is_anonymised_while_they_owe_or_before_five_years_have_passed(office, former):
    with pytest.raises(Refused, match="Kontoen går ikke i nul"):
        office.run(anonymising.anonymise, [former.customer])
    office.run(book_payment, former.customer, Decimal(750))
    office.work_date = date(2032, 12, 31)

    with pytest.raises(Refused, match=r"Først 01\.01\.2033"):
        office.run(anonymising.anonymise, [former.customer])
    with pytest.raises(Refused, match="ikke ophørt"):
        office.run(anonymising.anonymise, [office.run(add_house, "Åse Bækgård", "Havnegade 2").customer])


def test_anonymising_leaves_the_amounts_and_no_trace_of_the_name(office, former):
    office.run(book_payment, former.customer, Decimal(750))
    office.work_date = date(2033, 1, 1)

    office.run(anonymising.anonymise, [former.customer])

    reprint = pdf_text(render(office.read(documents.load, 1)))
    assert "Anonymiseret" in reprint and "750,00 kr." in reprint
    traces = (b"Valdemar", b"5550001111", b"Mellemvej", b"Sidstevej")
    assert [trace for trace in traces if trace in office.path.read_bytes()] == []
    assert office.read(verify) == []
