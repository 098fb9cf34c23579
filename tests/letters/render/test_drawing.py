import base64
from datetime import date
from io import BytesIO

from PIL import Image
from pypdf import PdfReader

from fjvdesk.letters.model.blocks import LetterColumn, LetterRow, LetterTable, PageBreak, Text
from fjvdesk.letters.model.document import Document, Receiver, Sender
from fjvdesk.letters.render.pdf import render, render_all
from tests.support.town import pdf_pages, pdf_text


def letter(*blocks, **more):
    return Document("invoice", "Brev", date(2027, 1, 15), blocks, **more)


def test_usual_and_unusual_letters_and_brackets_come_out_as_written():
    lines = ["Æblegården (øst) \\ 12 m² × 3 °C – »så« é", "Łukasz Şahin-Ćirić & Søn <A/S>", "Ærø)) igen"]

    text = pdf_text(render(letter(*map(Text, lines), *(Text(line, "strong") for line in lines))))

    assert all(text.count(line) == 2 for line in lines)


def test_a_letter_is_the_same_whatever_was_drawn_before_it():
    plain = letter(Text("Søren"))
    first = render(plain)

    render(letter(Text("Łódź"), receiver=Receiver("Şule")))

    assert render(plain) == first


def test_a_narrow_column_widens_rather_than_cut_a_figure():
    table = LetterTable(
        (LetterColumn("Tekst", 30), LetterColumn("Beløb", 1, right=True)), (LetterRow(("Varme", "-12.345.678,90")),)
    )

    assert "-12.345.678,90" in pdf_text(render(letter(table)))


def test_a_first_page_that_runs_over_leaves_no_page_half_empty():
    long = [Text(f"Linje {number}") for number in range(35)]

    assert len(pdf_pages(render(letter(*long, PageBreak(first_page_only=True), Text("Slut"))))) == 2
    assert len(pdf_pages(render(letter(Text("Kort"), PageBreak(first_page_only=True), Text("Slut"))))) == 2


def test_the_notice_of_assumed_values_comes_before_an_enclosure():
    pages = pdf_pages(render(letter(Text("Brev"), PageBreak(enclosure=True), Text("Bilag"), assumed=("Pris",))))

    assert ["antagne værdier" in page for page in pages] == [True, False]


def test_the_logo_is_on_each_letters_first_page():
    picture = BytesIO()
    Image.new("RGBA", (60, 20), (20, 70, 110, 128)).save(picture, "PNG")
    two = letter(Text("a"), PageBreak(), Text("b"), sender=Sender(logo=base64.b64encode(picture.getvalue()).decode()))

    pages = PdfReader(BytesIO(render_all([two, two], "Printfil")), strict=True).pages

    assert [len(page.images) for page in pages] == [1, 0, 1, 0]


def test_in_a_print_file_each_letter_starts_on_a_new_sheet():
    three = letter(Text("a"), PageBreak(), Text("b"), PageBreak(), Text("c"))

    pdf = render_all([three, letter(Text("d")), three], "Printfil", duplex=True)

    assert len(PdfReader(BytesIO(pdf), strict=True).pages) == 10
    assert [at for at, page in enumerate(pdf_pages(pdf)) if "Side 1 af" in page] == [0, 4, 6]
