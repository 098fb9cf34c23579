"""What the register's file says about single installations' e-invoices."""

from collections.abc import Iterator
from dataclasses import replace

from fjvdesk.office.importing.register.fields import SITE
from fjvdesk.office.importing.register.people import People
from fjvdesk.office.importing.register.rows import RegisterRow
from fjvdesk.office.importing.register.state import RegisterState
from fjvdesk.office.importing.work.pending import Fact, PendingChanges
from fjvdesk.office.supply.ean import LABELS
from fjvdesk.store.tables.einvoices import SiteEinvoice


class SiteEinvoices:
    def __init__(self, state: RegisterState, pending: PendingChanges, people: People) -> None:
        self.state = state
        self.pending = pending
        self.people = people

    def divided(self, row: RegisterRow, installation: Fact | None) -> RegisterRow:
        """The row with those of its customer's cells that are the installation's own moved to `einvoice`.

        A municipality's rows differ in EAN and reference. The first row gives the customer's, and a row that differs
        from it gives the installation's. So does a row about an installation that has its own already.
        """
        customer = self.people.find(row.customer) if "number" in row.customer else None
        if customer is None or not (customer.ean or "ean" in row.customer):
            return row
        on_file = self.state.site_einvoices.get((installation.id, customer.id)) if installation else None
        own = {}
        for key in LABELS:
            value = row.customer.get(key)
            if value is None or row.record.source.has(SITE + key):
                continue
            differs = value != vars(customer)[key]
            is_overridden = on_file is not None and bool(vars(on_file)[key])
            if "ean" in own or (differs and (is_overridden or self.people.is_given(customer, key))):
                own[key] = value
        rest = {key: value for key, value in row.customer.items() if key not in own}
        return replace(row, customer=rest, einvoice=own | row.einvoice)

    def keep(self, row: RegisterRow, installation: Fact, payer: Fact | None) -> Iterator[str]:
        """Keeps the installation's own details, and gives a phrase if they are new or changed."""
        if not row.einvoice:
            return
        if payer is None:
            warning = f"Installation {installation.number} har ingen kunde at gemme e-fakturaens oplysninger for."
            self.pending.job.report.warn(warning, row.record.row)
            return
        on_file = self.state.site_einvoices.get((installation.id, payer.id))
        if on_file is None:
            added = self.pending.add(
                SiteEinvoice, installation_id=installation.id, customer_id=payer.id, **row.einvoice
            )
            self.state.site_einvoices[installation.id, payer.id] = added
            yield "egne oplysninger til e-faktura"
        elif self.pending.change(SiteEinvoice, on_file, row.einvoice):
            yield "oplysningerne til e-faktura ændres"
