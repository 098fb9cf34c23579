"""Long names, long tables and huge amounts: measured in the finished PDF, with the widths that it declares."""

import base64
from dataclasses import replace
from datetime import date
from decimal import Decimal
from io import BytesIO
from itertools import combinations
from typing import NamedTuple

import pytest
from PIL import Image
from pypdf import PdfReader

from fjvdesk.billing.pricing.lines import Bill, free_line
from fjvdesk.letters.bills.invoice import credit_note, invoice
from fjvdesk.letters.heat.statement import OnAccount, StatementBackground, statement_letter
from fjvdesk.letters.model.blocks import Bullets, Heading, LetterColumn, LetterRow, LetterTable, Together
from fjvdesk.letters.model.document import Receiver, Sender
from fjvdesk.letters.passages.payment import on_an_empty_account
from fjvdesk.letters.render.pdf import render
from tests.letters.heat.test_statement import settled
from tests.support.town import pdf_pages, pdf_text

MM, DAY = 72 / 25.4, date(2027, 1, 15)
NAME = "Łukasz Şahin-Ćirić og Дмитрий Шостакович, Hansen & Søn <A/S>, ved Ejerforeningen af 17. september 1987"
STREET = "Borgmester Jakob Jensens Allé ved Den Gamle Hovedlandevej 1234 B, 12. sal til venstre"
RECEIVER = Receiver(NAME, (f"c/o {NAME}", STREET, "9999 Nørre Sønderby Stationsby", "Færøerne"), (("Vedrører", NAME),))


def logo():
    picture = BytesIO()
    Image.new("RGB", (600, 120), (20, 70, 110)).save(picture, "PNG")
    return base64.b64encode(picture.getvalue()).decode()


SENDER = Sender(
    name="Andelsselskabet Nørre Sønderby, Vester Østerby og Omegns Kraftvarmeværk og Fjernvarmeforsyning A.m.b.A.",
    address=STREET,
    postcode="9999",
    town="Nørre Sønderby Stationsby",
    cvr="12345674",
    phone="98 00 00 00 (hverdage 9–12), vagt 40 00 00 00",
    email="kundeservice@noerre-soenderby-kraftvarmevaerk.example.dk",
    web="www.noerre-soenderby-kraftvarmevaerk.example.dk",
    fi_creditor="81234567",
    logo=logo(),
    demo=True,
)


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float


def boxes(page):
    """One for each run of text, from the letters' descenders to their ascenders."""
    found = []
    for operands, operator in page.get_contents().operations:
        if operator in (b"Td", b"Tm"):
            x, y = map(float, operands[-2:])
        elif operator == b"Tf":
            widths, size = page["/Resources"]["/Font"][operands[0]]["/Widths"], float(operands[1])
        elif operator == b"Tj":
            width = sum(float(widths[code]) for code in operands[0].original_bytes) * size / 1000
            found.append(Box(x, y - 0.2 * size, x + width, y + 0.72 * size))
            x += width
    return found


def overlap(one, other):
    across = min(one.right, other.right) - max(one.left, other.left)
    return across > 0.1 and min(one.top, other.top) > max(one.bottom, other.bottom)


def long_invoice():
    texts = [f"Linje {number}: {NAME if number % 7 == 0 else 'Arbejde'}" for number in range(59)] + ["W" * 150]
    prices = (Decimal("98765432.10"), Decimal("-1234567.89"))
    lines = (free_line(text, Decimal(3), "stk.", prices[at % 2], vat=bool(at % 5)) for at, text in enumerate(texts))
    return on_an_empty_account(invoice(Bill(tuple(lines)), DAY, DAY, delivered=DAY))


def huge_statement():
    billed = [OnAccount(Decimal("800000000.00"), Decimal("200000000.00"), number) for number in range(1, 13)]
    return statement_letter(settled(billed="12000000000"), DAY, StatementBackground(on_account=billed))


def endless_texts():
    """A standard text that is longer than a page, in a cell, in a list and in the notice."""
    table = LetterTable(
        (LetterColumn(width=1), LetterColumn(width=5)), (LetterRow(("Vilkår", f"{STREET}. " * 90), f"{STREET}. " * 9),)
    )
    blocks = (Together((Heading("Aftalen"), table)), Together((Heading("Punkter"), Bullets((STREET,) * 70))))
    return replace(long_invoice(), blocks=blocks, assumed=tuple(f"{STREET} {number}" for number in range(90)))


LETTERS = {
    "invoice": long_invoice,
    "credit note": lambda: credit_note(replace(long_invoice(), number=7), DAY, NAME * 4),
    "statement": huge_statement,
    "endless texts": endless_texts,
}


def addressed(document, left=25, top=53):
    sender = replace(SENDER, window_left_mm=Decimal(left), window_top_mm=Decimal(top))
    return replace(document, sender=sender, receiver=RECEIVER, subject=f"{STREET} · {STREET}", number=123456789)


@pytest.mark.parametrize(
    ("name", "window"), [*((name, (25, 53)) for name in LETTERS), ("invoice", (60, 36)), ("statement", (25, 90))]
)
def test_no_text_leaves_the_margins_or_overlaps_other_text(name, window):
    pages = PdfReader(BytesIO(render(addressed(LETTERS[name](), *window))), strict=True).pages

    for page in pages:
        found = boxes(page)
        assert len(found) > 3
        assert [box for box in found if box.left < 24.9 * MM or box.right > 192.1 * MM] == []
        assert [box for box in found if box.bottom < 7 * MM or box.top > 287 * MM] == []
        assert [pair for pair in combinations(found, 2) if overlap(*pair)] == []


def test_the_whole_address_and_nothing_else_shows_in_the_envelopes_window():
    window = Box(24.9 * MM, (297 - 53 - 28) * MM, (25 + 82) * MM, (297 - 53) * MM)
    page = PdfReader(BytesIO(render(addressed(long_invoice())))).pages[0]
    without = PdfReader(BytesIO(render(addressed(long_invoice(), top=90)))).pages[0]

    shown = [box for box in boxes(page) if overlap(box, window)]

    assert len(shown) >= 5
    assert all(window.bottom <= box.bottom and box.top <= window.top and box.right <= window.right for box in shown)
    assert [box for box in boxes(without) if overlap(box, window)] == []
    assert " ".join((NAME, *RECEIVER.address)) in " ".join(page.extract_text().split())


def test_a_long_bill_says_how_to_pay_on_its_first_page_and_repeats_its_heading():
    pages = pdf_pages(render(addressed(long_invoice())))

    assert ["+71<" in page for page in pages] == [True] + [False] * (len(pages) - 1)
    assert all("Specifikation" in page for page in pages)
    assert "Momspligtigt beløb" in pages[-1]


def test_huge_amounts_are_never_cut_in_two():
    assert "I alt 9.600.000.000,00 2.400.000.000,00 12.000.000.000,00" in pdf_text(render(huge_statement()))


def test_every_page_has_the_e_mail_address_that_the_notice_of_withdrawal_points_to():
    assert all(SENDER.email in page for page in pdf_pages(render(addressed(long_invoice()))))


def test_the_fonts_are_embedded():
    fonts = PdfReader(BytesIO(render(addressed(long_invoice()))), strict=True).pages[0]["/Resources"]["/Font"]

    assert [len(fonts[name]["/FontDescriptor"]["/FontFile2"].get_data()) > 5000 for name in fonts] == [True, True]


def test_a_credit_note_has_no_due_date_and_does_not_read_as_a_withdrawal():
    original = replace(long_invoice(), number=7, references=(("Forfaldsdato", "05.02.2027"),))

    first = pdf_pages(render(credit_note(original, DAY, "")))[0]

    assert "Vi godskriver dig" in first
    assert "Forfaldsdato" not in first
