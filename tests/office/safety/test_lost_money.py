"""A restore tells of the collections and payouts that the copy does not know, so that none is sent twice."""

import shutil
from datetime import date
from decimal import Decimal

from fjvdesk.office.aconto.rates import issue_rate
from fjvdesk.office.office import open_office
from fjvdesk.office.payments import booking, mandates, payouts
from fjvdesk.office.safety import restore
from tests.support.town import add_house

TODAY = date(2026, 1, 15)


def test_a_collection_that_is_written_again_warns_and_gets_a_new_number(cli, make_office, tmp_path):
    office = make_office(today=TODAY)
    office.run(mandates.start, office.run(add_house).customer, date(2020, 1, 1))
    office.run(issue_rate, 2026, 1)
    office.close()
    copy = shutil.copyfile(office.path, tmp_path / "kopi.fjv")
    export = ("export", office.path, "betalingsservice", tmp_path / "0601.txt", "--due", "2026-02-05", "--today", TODAY)
    cli(*export)

    at_restore = cli("restore", copy, office.path)[2]
    status, _, at_export = cli(*export)

    told = "Leverance 1 til Betalingsservice på 4.179,00 kr. med forfald 05.02.2026 blev skrevet 15.01.2026"
    assert told in at_restore
    assert status == 0 and told in at_export
    assert (tmp_path / "0601.txt").read_text("latin-1")[20:30] == "0000000002"


def test_a_payout_that_is_made_again_is_asked_about(make_office, tmp_path):
    office = make_office("aalborg", TODAY)
    customer = office.run(add_house).customer
    office.run(booking.book_payment, customer, Decimal(500))
    office.run(payouts.set_bank_account, customer, "1234", "567890")
    copy = shutil.copyfile(office.path, tmp_path / "kopi.fjv")
    office.run(payouts.pay_out, office.read(payouts.credits), tmp_path / "liste.csv")
    office.close()

    restored = restore.restore(copy, office.path, 0, TODAY)
    doubts = []
    with open_office(office.path, TODAY) as office:
        office.heard_by(doubts.extend).run(payouts.pay_out, office.read(payouts.credits), tmp_path / "liste.csv")

    assert restored.lost[0].startswith("1 udbetaling på i alt 500,00 kr. gik tabt")
    assert [doubt.text[:53] for doubt in doubts] == ["Søren Kjærgaard fik 500,00 kr. udbetalt 15.01.2026, m"]
