from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from pypdf import PdfReader

from fjvdesk.core.problems import Refused
from fjvdesk.letters.model.document import Sender
from fjvdesk.letters.render.listing import render_listing
from fjvdesk.ui.widgets.table_model import Column, RowsModel
from fjvdesk.ui.widgets.table_paper import listing_of
from tests.support.town import pdf_pages

NAME = Column("Navn", lambda number: f"<b>Kunde</b> {number}")
OWED = Column("Restance", lambda number: Decimal("1000.50") * number, 2, summed=True)


def model_of(columns, count):
    model = RowsModel(columns)
    model.set_rows(range(1, count + 1))
    return model


def on_paper(model):
    return render_listing(listing_of(model, "Restancer"), Sender(name="Værket"), date(2027, 1, 15))


def test_a_long_list_has_its_titles_on_every_page_and_its_sum_on_the_last():
    pages = pdf_pages(on_paper(model_of([Column("Med", str, printed=False), NAME, OWED], 100)))

    assert len(pages) == 3
    assert all("Navn Restance" in page and "Med" not in page for page in pages)
    assert "<b>Kunde</b> 100 100.050,00 I alt 5.052.525,00" in pages[-1]  # 5.050 times 1.000,50


def test_a_filtered_list_says_so_and_adds_up_only_what_it_shows():
    model = model_of([NAME, OWED], 3)
    model.search("2.001")

    [page] = pdf_pages(on_paper(model))

    assert "Udsnit: 1 af 3 rækker" in page
    assert "I alt 2.001,00" in page
    model.search("ingen")
    with pytest.raises(Refused, match="Listen er tom"):
        on_paper(model)


@pytest.mark.parametrize(("column_count", "on_its_side"), [(3, False), (12, True), (30, True)])
def test_a_wide_list_is_turned_and_no_figure_is_cut_in_two(column_count, on_its_side):
    pdf = on_paper(model_of([NAME, *[OWED] * column_count], 1))

    [page] = PdfReader(BytesIO(pdf)).pages
    assert (page.mediabox.width > page.mediabox.height) == on_its_side
    assert pdf_pages(pdf)[0].count("1.000,50") == 2 * column_count
