import ast
import re
from pathlib import Path

import pytest
from PySide6.QtGui import QTextDocument

import fjvdesk
from fjvdesk.core.resources import bundled
from fjvdesk.ui.entries import Action, Pane, entries
from fjvdesk.ui.shell.handbook import Handbook, chapters, open_handbook

COMPOSED = {"Alle sager", "Tilføj bidrag", "Tilføj regel", "Forbrug 2025 (MWh)"}  # put together as the program runs


def names_in_the_program():
    """Every text in the source, as it shows on a button. A gap in an f-string counts as "…"."""
    found = set()
    for path in Path(fjvdesk.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.JoinedStr):
                found.add("".join(part.value if isinstance(part, ast.Constant) else "…" for part in node.values))
            elif isinstance(node, ast.Constant) and isinstance(node.value, str):
                found.add(node.value)
    return {text.replace("&", "").rstrip(" ….") for text in found}


@pytest.mark.parametrize("pane", entries(Pane), ids=lambda pane: pane.id)
def test_every_pane_has_one_page(pane):
    assert sum(pane.id in chapter.topics for chapter in chapters()) == 1


def test_every_button_and_menu_that_the_handbook_names_is_in_the_program():
    known = names_in_the_program() | COMPOSED

    unknown = [
        (chapter.name, name)
        for chapter in chapters()
        for path in re.findall(r"\*\*(.+?)\*\*", chapter.text)
        for name in path.split(" › ")
        if name.rstrip(".") not in known
    ]

    assert unknown == []


def test_every_way_through_the_menu_bar_that_the_handbook_gives_is_the_true_one():
    ways = {" › ".join([*action.path, action.text.removesuffix(" …")]) for action in entries(Action) if action.listed}
    text = "\n".join(chapter.text for chapter in chapters())

    given = re.findall(r"\*\*((?:Filer|Rediger|Kørsler|Hjælp) › .+?)\*\*", text)

    assert given
    assert [way for way in given if not way.startswith(tuple(ways))] == []


def test_every_link_leads_to_a_page():
    links = {link for chapter in chapters() for link in re.findall(r"\]\((.+?\.md)\)", chapter.text)}

    assert links
    assert links <= {chapter.name for chapter in chapters()}


def test_every_picture_is_there_is_used_and_is_small():
    shown = {name for chapter in chapters() for name in re.findall(r"!\[.+?\]\(pictures/(.+?)\)", chapter.text)}
    sizes = {path.name: path.stat().st_size for path in bundled("resources", "handbook", "pictures").iterdir()}

    assert shown
    assert shown == set(sizes)
    assert max(sizes.values()) < 100_000


def test_a_picture_is_shown_within_the_width_of_its_page(user):
    handbook = Handbook(user.window, ["steps"])
    handbook.open()
    user.settle()
    user.look("handbook-picture")

    picture = handbook.page.document().resource(QTextDocument.ResourceType.ImageResource, "pictures/year-end.png")

    assert handbook.page.width() / 2 < picture.width() <= handbook.page.viewport().width()
    assert user.flaws() == []


def page_opened(user):
    open_handbook(user.window)
    user.settle()
    handbook = user.window.findChildren(Handbook)[-1]
    title = handbook.page.toPlainText().splitlines()[0]
    user.look("handbook")
    user.click("Luk")
    return title


def test_the_handbook_opens_at_the_pane_or_the_dialog_in_front(user, office):
    user.open(office)
    user.tab("Betalinger")
    user.tab("Bank")
    assert page_opened(user) == "Sådan bogfører du fra bankens kontoudtog"

    user.menu("Graddage")
    assert page_opened(user) == "Sådan indtaster du graddage"
    user.click("Annullér")

    user.menu("Indstillinger")
    assert page_opened(user) == "Sådan retter du brevpapir og indstillinger"
    user.tab("Restancer")
    assert page_opened(user) == "Sådan opkræver du renter"
