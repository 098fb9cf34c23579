"""The towns that the data file knows, by postcode."""

from collections import Counter

from sqlmodel import func, select

from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Utility
from fjvdesk.office.supply.parties import DENMARK
from fjvdesk.store.tables.connections import ConnectionCase
from fjvdesk.store.tables.register import Customer, Property


def towns(books: Books) -> dict[str, str]:
    """From the utility's own address and those of properties, offers and customers in Denmark.

    Where a postcode has several spellings of its town, the commonest wins.
    """
    utility = books.settings(Utility)
    uses = Counter({(utility.postcode, utility.town): 1})
    for table in (Property, ConnectionCase, Customer):
        query = select(table.postcode, table.town, func.count()).group_by(table.postcode, table.town)
        if table is Customer:
            query = query.where(func.lower(Customer.country).in_(DENMARK))
        for postcode, town, count in books.session.exec(query):
            uses[postcode, town] += count
    by_postcode: dict[str, str] = {}
    for (postcode, town), _ in uses.most_common():
        if postcode and town:
            by_postcode.setdefault(postcode, town)
    return by_postcode
