from fjvdesk.office.importing.flow import ImportRequest, import_table
from fjvdesk.office.payments import bank
from tests.support.importing import written
from tests.support.town import add_house


def test_a_transfer_that_names_only_an_address_is_suggested_but_not_certain(office):
    office.run(add_house)
    house = office.run(add_house, "Åse Bækgård", "Algade 7")
    statement = written(office, "Dato;Tekst;Beløb", "05.01.2026;Varme Algade 7;500,00")
    office.run(import_table, ImportRequest(statement, "payments"), "all")

    [suggestion] = office.read(bank.suggestions)

    assert (suggestion.customer_id, suggestion.why, suggestion.certain) == (house.customer, "Adresse passer", False)
