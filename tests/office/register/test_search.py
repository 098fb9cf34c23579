from datetime import date

from sqlmodel import update

from fjvdesk.office.connections import cases
from fjvdesk.office.moves import recording
from fjvdesk.office.moves.recording import Move
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.register.listing import listing
from fjvdesk.office.register.search import Indexer
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Customer
from tests.support.town import add_house

AASE = "Åse Bæk og René Holm"
LEAVER = "Søren Kjærgaard (tidligere)"
# What is typed, and whom each hit names. The best hit comes first here, and a property is given by its street.
SEARCHES = {
    "havnegade 2": ["Havnegade 2", "Havnegade 20"],
    "havnegade 12": ["Havnegade 12"],
    "07120003": ["Havnegade 20"],
    "0002": ["Havnegade 2"],
    "20 30 40 50": [AASE],
    "+45 20304050": [AASE],
    "aase": [AASE],
    "rene holm": [AASE],
    "@example.dk": [AASE],
    "KJÆRGÅRD søren": [LEAVER],
    "søren havnegade 12": [LEAVER],
    "1001": [LEAVER],
    "udlejer": ["Udlejer ApS (ejer)"],
    "eg": ["Ib Eg", "Havnegade 12", "Havnegade 2", "Havnegade 20", "Bo Ege"],
    "sahin": ["Ali Şahin (tilbud)"],
    "søren torvet": [],
    "%": [],
    ",": [],
}


def test_a_search_finds_addresses_and_people_and_marks_those_who_do_not_live_there(office):
    house = office.run(add_house)
    office.run(add_house, "Bo Ege", "Havnegade 2")
    office.run(add_house, "Ib Eg", "Havnegade 20")
    office.run(cases.create_case, cases.Enquiry("Nyvej 1", "9370", "Hals", "Ali Şahin"))
    office.run(recording.change_owner, house.installation, CustomerDetails("Udlejer ApS"), date(2019, 6, 1))
    newcomer = CustomerDetails("Åse Bæk", second_name="René Holm", phone="2030-4050", email="hus@example.dk")
    office.run(recording.record_move, house.installation, Move(date(2026, 6, 14), newcomer))
    index = Indexer(office).index(office.read(listing))

    for typed, expected in SEARCHES.items():
        hits = index.find(typed)
        best_first = sorted(hits.rows, key=lambda row: row != hits.best)
        assert [row.customer if row.is_customer else row.street for row in best_first] == expected, typed


def test_the_index_follows_each_change_and_keeps_the_people_when_only_a_meter_is_changed(office):
    house = office.run(add_house, "Bo Ege", "Havnegade 2")
    indexer = Indexer(office)

    def index():
        return indexer.index(office.read(listing))

    def names(typed):
        return [row.customer for row in index().find(typed).rows]

    def change(table, **values):
        office.run(lambda books: books.session.execute(update(table).values(**values)))

    people = index().people
    change(StoredMeter, number="99887766")
    assert names("99887766") == ["Bo Ege"]
    assert index().people is people

    change(Customer, phone="20304050")
    assert names("20304050") == ["Bo Ege"]

    office.work_date = date(2026, 6, 1)
    index()
    office.run(recording.record_move, house.installation, Move(date(2026, 6, 14), CustomerDetails("Ib Eg")))
    assert names("ib eg") == ["Ib Eg (kommende)"]

    office.work_date = date(2026, 7, 1)
    assert names("bo ege") == ["Bo Ege (tidligere)"]
