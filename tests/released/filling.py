"""Fills a small utility by the office's own operations, with an example of all that the data format has gained."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

from sqlmodel import select

from fjvdesk.billing.connections.project import Project
from fjvdesk.billing.kinds import DocumentKind
from fjvdesk.billing.metering.control import CheckResult
from fjvdesk.billing.pricing.premises import Premises
from fjvdesk.billing.receivables.holds import HoldReason
from fjvdesk.billing.statements.surplus import SharedBy
from fjvdesk.billing.trials.old_system import OldFigures
from fjvdesk.cli import main
from fjvdesk.core.periods import Period
from fjvdesk.exchange.bank.transfers import Bank
from fjvdesk.office.aconto import repricing, surplus
from fjvdesk.office.agenda import first_steps
from fjvdesk.office.arrears import deposits, plans
from fjvdesk.office.bookkeeping import accrual, duties, ledger_files, plant, profiles
from fjvdesk.office.connections import cases, changes, handover, invoicing, undoing, work
from fjvdesk.office.correspondence import audiences, free_letters, heat_costs, monthly, templates, welcome
from fjvdesk.office.counter import attachments, notes
from fjvdesk.office.crediting.by_hand import credit_document
from fjvdesk.office.crediting.free import issue_credit_note
from fjvdesk.office.einvoices import files as einvoice_files
from fjvdesk.office.ledger import accounts, documents, holds
from fjvdesk.office.ledger.bookkeeping import Agreement, Bookkeeping
from fjvdesk.office.ledger.deposits_held import holdings
from fjvdesk.office.meters import errors, facts, swaps
from fjvdesk.office.meters.settings import MeterControl, set_intervals
from fjvdesk.office.moves import estate_standing, estates
from fjvdesk.office.office import open_office
from fjvdesk.office.output.settings import Printing
from fjvdesk.office.payments import bank, overview
from fjvdesk.office.payments.booking import book_payment
from fjvdesk.office.payments.payout_file import Netbank
from fjvdesk.office.register import people, readings, remarks
from fjvdesk.office.register.create import CustomerDetails
from fjvdesk.office.sending import outbox, ways
from fjvdesk.office.sending.account import MailAccount, TestedAccount
from fjvdesk.office.session import backups
from fjvdesk.office.session.sheets import add_sheet, sheet_texts
from fjvdesk.office.supply import contract, ean
from fjvdesk.office.tariffs import houses
from fjvdesk.office.trial import old_figures
from fjvdesk.office.yearend import corrections, outdated
from fjvdesk.store.tables.metering import StoredMeter
from fjvdesk.store.tables.register import Customer, Installation
from tests.support.arrears import remind
from tests.support.bank import Paid, camt, entry, fi_advice
from tests.support.collected import add_association
from tests.support.connections import Job, reading
from tests.support.payments import automatic, debits, delivery

DUE = date(2027, 2, 5)
TODAY = date(2027, 3, 1)
NEWCOMER = "2001"  # the number of an imported customer, and of her installation
SECOND_HOUSE = "2003"  # the association's, at Skolevej 2
SCHOOL_ROAD = ("08120001", "08120002")  # the meters of the association's two houses


def fill(path):
    _bill_a_year(path)
    for step in _STEPS:
        with open_office(path, TODAY) as office:
            step(office)
    _read_the_banks_files(path)
    _restore_after_a_delivery(path)
    _mount_meters(path)


def _command(path, name, *words):
    assert main([name, str(path), *map(str, words)]) == 0


def _numbered(office, table, number):
    """The customer, installation or meter with that number."""
    return office.read(lambda books: books.session.exec(select(table).where(table.number == number)).first())


def _numbers(office, kind):
    return office.read(lambda books: [letter.number for letter in documents.load_all(books) if letter.kind == kind])


def _bill_a_year(path):
    _command(path, "demo", "--tariff", "hals", "--size", 4)
    register = path.with_name("register.csv")
    register.write_text(
        "Kundenr;Installationsnr;Navn;Adresse;Postnr;By;Boligareal;Erhvervsareal;Målernr;Enhed;Indflytning\n"
        "2001;2001;Łucja Şahin & Søn <A/S>;Torvet 4, 1. th;9999;Prøvekøbing;58;0;07123455;GJ;01.01.2027\n",
        encoding="utf-8",
    )
    _command(path, "import", "register", register)
    _command(path, "settle", "--year", 2026, "--issue")
    _command(path, "bill", "--year", 2027, "--rate", 1, "--issue")
    sent = path.with_name("0601.txt")
    _command(path, "export", "betalingsservice", sent, "--due", DUE)
    answers = [automatic("0236" if n else "0237", *debit, due=DUE) for n, debit in enumerate(debits(sent))]
    answer = path.with_name("0602.txt")
    answer.write_bytes(delivery(answers))
    _command(path, "import", "payments", answer, "--today", "2027-02-10")


def _pursue_a_debt(office):
    """A reminder, a payment plan, a part credit that changes the plan, and a hold."""
    debtor = min(key for key, balance in office.read(accounts.balances).items() if balance > 0)
    office.run(remind, debtor)
    office.run(book_payment, debtor, Decimal(500))
    bill = office.read(plans.candidates, debtor)[0].claim.movement.document
    office.run(plans.agree_plan, debtor, plans.PlanTerms(parts=2, first_due=date(2027, 4, 1)))
    office.run(issue_credit_note, debtor, "Nedslag for en kold weekend", Decimal(200), document=bill)
    terms = holds.HoldTerms(
        HoldReason.DISPUTE, date(2027, 6, 1), bill, stops_collection=True, note="Klager over måleren"
    )
    office.run(holds.lift, office.run(holds.place, debtor, terms))


def _take_a_deposit(office):
    """A deposit that is partly released, and a second demand that is annulled."""
    customer = _numbered(office, Customer, NEWCOMER).id
    installation = _numbered(office, Installation, NEWCOMER).id
    office.run(deposits.demand_deposit, installation, customer, Decimal(1000), date(2027, 3, 15))
    office.run(deposits.receive_deposit, customer, Decimal(1000), TODAY)
    [holding] = office.read(holdings, [customer])
    office.run(deposits.release_deposit, customer, holding.demand.id, Decimal(400))
    second = office.run(deposits.demand_deposit, installation, customer, Decimal(100), date(2027, 3, 15))
    office.run(credit_document, second.number, "Sendt ved en fejl")


def _bill_an_association(office):
    """A collected bill that goes as an e-invoice, and one house with an EAN number of its own."""
    association = office.run(add_association, 2)
    details = replace(
        office.read(people.details_of, association),
        second_name="Afdeling 2",
        attention="Viceværten",
        reference="Rekvisition 17",
        ean="5798000000018",
        einvoice_format="oioubl",
        order_number="O-17",
        account_string="12-345",
    )
    office.run(people.edit_customer, association, details)
    office.close()
    _command(office.path, "settle", "--year", 2026, "--issue", "--today", TODAY)
    with open_office(office.path, TODAY) as reopened:
        covers = _numbers(reopened, DocumentKind.COLLECTED_BILL)
        reopened.run(einvoice_files.save, covers, office.path.parent)
        house = _numbered(reopened, StoredMeter, SCHOOL_ROAD[1]).installation_id
        reopened.run(
            ean.set_own_address, house, association, ean.EanAddress("5798000000025", "Skolen", "O-18", "12-346")
        )


def _write_letters(office):
    """Each kind of letter that asks for no money, one that the mail server refused, and one without a number."""
    customer = _numbered(office, Customer, NEWCOMER).id
    installation = _numbered(office, Installation, NEWCOMER).id
    wording = templates.Wording(title="Vi graver i vejen", text="Kære {navn}\n\nVi lukker for varmen {?Dag}.")
    office.run(templates.save_template, "Gravearbejde", wording)
    addressees = office.read(audiences.customers, [customer])
    [letter] = office.run(free_letters.issue, free_letters.FreeLetter(wording, {"Dag": "tirsdag"}), addressees)
    [waiting] = office.read(ways.unsent, [letter.number])
    office.run(outbox.record_refusal, waiting.id, "lucja@example.org", "550 Ukendt modtager")
    office.run(contract.confirm_terms)
    office.run(welcome.issue, installation, customer)
    meter = _numbered(office, StoredMeter, SCHOOL_ROAD[0])
    enquiry = heat_costs.Enquiry("Mægler Holm", ("Torvet 1",), "S-12")
    office.run(heat_costs.issue, meter.installation_id, enquiry)
    account = office.read(overview.statement_letter, customer, Period(date(2027, 1, 1), TODAY))
    office.run(outbox.address_one, account, "revisor@example.org")
    office.run(readings.add_reading, meter.id, reading(date(2027, 1, 31), 121))
    january = date(2027, 1, 1)
    office.run(monthly.issue_ready, office.read(monthly.month_rows, january, [meter.installation_id]))


def _pay_a_surplus_back(office):
    terms = surplus.SurplusTerms(2026, Decimal(1000), SharedBy.EQUALLY, "Overskud 2026", on_statement=True)
    office.run(surplus.pay_back, replace(terms, amount=Decimal(10000)))
    office.run(surplus.take_back, office.read(surplus.paid_back)[0].id)
    office.run(surplus.pay_back, terms)


def _mend_meters(office):
    """A test, a swap and a proved error. The statements that these outdate are left uncorrected."""
    one, other = (_numbered(office, StoredMeter, number) for number in SCHOOL_ROAD)
    office.run(facts.describe_meters, SCHOOL_ROAD, {"make": "Kamstrup", "model": "403", "year": 2019, "lot": "A"})
    office.run(facts.record_test, one.number, TODAY, CheckResult.IN_USE, "Stikprøve", of_lot=True)
    office.run(facts.record_test, other.number, TODAY, CheckResult.AS_NEW)
    installations = office.run(errors.record_error, one.id, Decimal(8), date(2026, 1, 1), date(2026, 12, 31))
    office.run(swaps.swap_meters, one.id, other.id, date(2026, 4, 1), date(2026, 9, 30))
    office.run(outdated.remember, installations, office.read(corrections.differences, installations))


def _write_notes(office):
    customer = _numbered(office, Customer, NEWCOMER).id
    installation = _numbered(office, Installation, NEWCOMER).id
    office.run(remarks.write_remarks, installation, {customer: "Måleren sidder i kælderen"})
    note = office.run(notes.write, office.read(notes.topic_at, installation), "Ringede om raten", TODAY)
    office.run(notes.set_followed_up, note, done=True)
    file = office.path.with_name("fuldmagt.txt")
    file.write_text("Fuldmagt til Søren", encoding="utf-8")
    case = office.read(cases.load_cases)[0]
    office.run(attachments.attach, office.read(notes.topic_of_case, case.id), [file])


def _enter_old_figures(office):
    figures = OldFigures(
        total=Decimal("16651.88"),
        billed=Decimal(16000),
        kwh=Decimal(18100),
        volume=Decimal(470),
        area=Decimal(130),
        lines={"Fast bidrag": Decimal("4062.50")},
        lines_with_vat=True,
    )
    office.run(old_figures.enter, 2026, _numbered(office, StoredMeter, SCHOOL_ROAD[0]).installation_id, figures)


def _connect_houses(office):
    """A credited prepayment, a sale, an offer that is taken back, and a development's plots."""
    accepted = next(case for case in office.read(cases.load_cases) if case.step == "prepay")
    office.run(documents.credit, office.run(invoicing.invoice_prepayment, accepted.id).number, "Sendt for tidligt")
    office.run(handover.hand_over, accepted.id, TODAY, CustomerDetails("Karen Køber"), seller_pays=True)
    offered = next(case for case in office.read(cases.load_cases) if case.offer and not case.row.accepted)
    office.run(undoing.undo, offered.id)
    plots = Project.model_validate({"development": {"cost": 100000, "plots": 2}})
    development = Job(office, plots, "Kløvermarken", "Udstykker A/S", consumer=False).laid()
    development.do(work.register_plots, ["Kløvermarken 1", "Kløvermarken 2"])


def _change_prices(office):
    """A sheet with a charge for extensions and a deadline for meters, one extension, and the new rates."""
    text = sheet_texts("hals")[0].replace("from: 2026-01-01", f"from: {TODAY}")
    text = text.replace("\nterms:\n", "\nterms:\n  meter_deadline_months: 1\n")
    text += "\nextension: [{id: added, text: Bidrag for tilbygning, per: added_area, price: 70}]\n"
    office.run(add_sheet, text, accept_assumed=True)
    larger = changes.PremisesChange(TODAY, Premises.model_validate({"parts": [{"m2": 78}]}))
    office.run(changes.record_change, _numbered(office, Installation, NEWCOMER).id, larger)
    office.run(repricing.reprice, 2027)


def _settle_an_estate(office):
    """The claim on an estate, and the payment notice that closing it brings."""
    customer = _numbered(office, Customer, NEWCOMER).id
    contact = estates.Contact("Advokat Berg", address="Retsvej 1", postcode="9000", town="Aalborg", reference="B-44")
    meter = _numbered(office, StoredMeter, "07123455").id
    office.run(readings.add_reading, meter, reading(date(2026, 12, 31), 0))
    office.run(readings.add_reading, meter, reading(TODAY, 30))
    heir = CustomerDetails("Emil Şahin")
    terms = estates.EstateTerms(
        HoldReason.ESTATE, TODAY, contact, estates.NextPayer.SUCCESSOR, heir, takes_ownership=True
    )
    office.run(estates.open_estate, customer, terms)
    office.run(estate_standing.issue_letters, customer)
    office.run(estates.close_estate, customer)


def _hand_over_the_books(office):
    folder = office.path.parent
    layout = office.read(profiles.profile_named, "dinero").layout
    office.run(profiles.save_layout, "dinero", layout.changed(text_length=40))
    form = ledger_files.FileForm("dinero")
    year = office.read(lambda books: books.tariff.year(2026))
    office.run(ledger_files.hand_over_journal, folder / "journal.csv", year, form)
    office.run(accrual.hand_over, folder / "accrual.csv", 2026, form)
    office.run(ledger_files.take_back, max(row.file.id for row in office.read(ledger_files.listed)))
    office.run(plant.save_plant_year, 2026, plant.PlantYear(produced_mwh=Decimal(130), costs=Decimal(80000)))
    office.run(duties.tick, office.read(duties.duties, 2026)[0], done=True)


def _choose_settings(office):
    office.run(set_intervals, MeterControl(first_years=6))
    office.run(monthly.save_season, monthly.HeatingSeason(first_month=9))
    office.run(houses.set_standard_houses, office.read(houses.standard_houses)[:1])
    office.run(first_steps.skip, first_steps.StepName.TRIAL)
    # These are saved as their pages save them. A demo never connects, so the mail account is only said to be tested.
    account = MailAccount(host="smtp.example.org", user="kontor", sender="kontor@example.org")
    chosen = [
        account,
        TestedAccount(connection=account.connection),
        Printing(duplex=False),
        Netbank(bank=Bank.DANSKE_BANK, bic="DABADKKK"),
        Bookkeeping(agreement=Agreement.TOTAL),
    ]
    for settings in chosen:
        office.run(lambda books, settings=settings: books.save(settings))


_STEPS = (
    _pursue_a_debt,
    _take_a_deposit,
    _bill_an_association,
    _write_letters,
    _pay_a_surplus_back,
    _mend_meters,
    _write_notes,
    _enter_old_figures,
    _connect_houses,
    _change_prices,
    _settle_an_estate,
    _hand_over_the_books,
    _choose_settings,
)


def _read_the_banks_files(path):
    """Two typed payments that a line is linked to, slips in a sum, a likely repeat and a reversal."""
    with open_office(path, TODAY) as office:
        customer = _numbered(office, Customer, NEWCOMER)
        office.run(book_payment, customer.id, Decimal(100))
        office.run(book_payment, customer.id, Decimal(11))
        bills = _numbers(office, DocumentKind.STATEMENT)[4:6]  # the association's
    slips = [Paid(TODAY, Decimal(200 + bill), bill, reference=f"R{bill}") for bill in bills]
    reversal = entry([Paid(TODAY, Decimal(75))], direction="DBIT", reversal=True)
    files = {
        "camt054.xml": camt([entry(slips), reversal]),
        "advis.txt": fi_advice([slips[0]._replace(reference="")]),
        "udtog.csv": (
            "Dato;Tekst;Beløb;Saldo\n"
            f"{TODAY};Kundenr {customer.number};111,00;10.111,00\n"
            f"{TODAY};Overførsel;{sum(slip.amount for slip in slips)},00;20.000,00\n"
        ),
    }
    for name, text in files.items():
        path.with_name(name).write_bytes(text.encode())
        _command(path, "import", "payments", path.with_name(name), "--today", TODAY)
    with open_office(path, TODAY) as office:
        suggestions = office.read(bank.suggestions)
        office.run(
            bank.confirm, [line for line in suggestions if line.step in (bank.BankStep.BOOK, bank.BankStep.LINK)]
        )
        summed = next(line for line in suggestions if line.line.text == "Overførsel")
        office.run(bank.book, summed.line.id, customer.id, separate=True)


def _restore_after_a_delivery(path):
    """Leaves the file knowing of a 0601 that was written after the backup."""
    _command(path, "bill", "--year", 2027, "--rate", 2, "--issue", "--today", TODAY)
    with open_office(path, TODAY) as office:
        backup = office.read(backups.back_up, "manuel")
    _command(path, "export", "betalingsservice", path.with_name("april.txt"), "--due", "2027-04-07", "--today", TODAY)
    assert main(["restore", str(backup.path), str(path), "--today", str(TODAY)]) == 0


def _mount_meters(path):
    """One meter that replaces an installation, and one that comes after the sheet's deadline."""
    with open_office(path, TODAY) as office:
        late = Job(office).laid()
        late.final(pipe_m=32)
        rebuilt = Job(office, address="Skolevej 2", name="Bo Bygherre").laid().wait(40)
        replaced = _numbered(office, Installation, SECOND_HOUSE).id
        old = next(meter for meter in office.read(readings.meters_at, replaced) if office.today in meter.period)
        rebuilt.mount("71234568", replaced=work.Replaced(replaced, {old.id: reading(office.today, 130)}))
        late.mount()
