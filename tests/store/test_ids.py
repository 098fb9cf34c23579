from fjvdesk.office.register.create import CustomerDetails, create_customer
from fjvdesk.office.register.deleting import delete_customer
from fjvdesk.store.bulk import last_id
from fjvdesk.store.tables.register import Customer


def test_a_deleted_rows_id_is_never_given_out_again(office):
    gone = office.run(create_customer, CustomerDetails("Oprettet ved en fejl")).id
    office.run(delete_customer, gone)

    assert office.read(lambda books: last_id(books.session, Customer)) == gone
    assert office.run(create_customer, CustomerDetails("Åse Bæk")).id == gone + 1
