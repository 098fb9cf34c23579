"""The templates of free letters: those that come with the program, and the office's own."""

from collections.abc import Iterator
from functools import cache
from typing import ClassVar

from pydantic import Field

from fjvdesk.core import danish
from fjvdesk.core.models import YamlModel
from fjvdesk.core.problems import Problem, Refused, refuse_any
from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.letters.correspondence import merging
from fjvdesk.office.correspondence.fields import FIELDS, About
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings

COOLING_ADVICE = "Råd om bedre afkøling"
"""The name of the shipped template for those who cool worst."""


class Wording(YamlModel):
    """A letter's heading and text, with their merge fields."""

    title: str = ""
    text: str = ""

    @property
    def whole(self) -> str:
        return f"{self.title}\n{self.text}"


class LetterTemplates(Settings):
    key: ClassVar[str] = "letter_templates"
    own: dict[str, Wording] = Field(default_factory=dict)  # by name; one with a shipped name takes that one's place
    deleted: tuple[str, ...] = ()  # the names of shipped templates


@cache
def shipped_templates() -> dict[str, Wording]:
    shipped = {}
    for name, entry in read_yaml(bundled("resources", "letter_templates.yaml")).data.items():
        shipped[name] = Wording(title=entry["title"] or "", text=entry["text"].strip())
    return shipped


def templates(books: Books) -> dict[str, Wording]:
    """The templates by name: the shipped ones first, in the office's wording where it has one."""
    stored = books.settings(LetterTemplates)
    in_use = {name: wording for name, wording in shipped_templates().items() if name not in stored.deleted}
    for name in sorted(stored.own, key=danish.sort_key):
        in_use[name] = stored.own[name]
    return in_use


def problems(wording: Wording) -> Iterator[Problem]:
    """What is wrong with the merge fields.

    A heading cannot name a person, since it stays in the list of documents when a customer is anonymised.
    """
    for key, text in (("title", wording.title), ("text", wording.text)):
        for fault in merging.faults(text, FIELDS):
            yield Problem(fault, field=key)
    for name in merging.field_names(wording.title):
        if name in FIELDS and FIELDS[name].about is About.CUSTOMER:
            message = f"{{{name}}} kan kun stå i teksten. Overskriften bliver stående, når en kunde anonymiseres."
            yield Problem(message, field="title")


def save_template(books: Books, name: str, wording: Wording, replaces: str | None = None) -> None:
    """Stores a new template, or the one named `replaces` with a new wording and perhaps a new name."""
    if not name:
        raise Refused("Giv skabelonen et navn.", field="name")
    taken = {other.casefold() for other in templates(books) if other != replaces}
    if name.casefold() in taken:
        raise Refused(f"Der er allerede en skabelon, som hedder »{name}«. Vælg et andet navn.", field="name")
    if not wording.text:
        raise Refused("Skriv brevets tekst.", field="text")
    refuse_any(problems(wording))
    if replaces and replaces != name:
        delete_template(books, replaces)
    stored = books.settings(LetterTemplates)
    books.save(LetterTemplates(own=stored.own | {name: wording}, deleted=stored.deleted))
    books.log(f"Brevskabelonen »{name}« er gemt")


def delete_template(books: Books, name: str) -> None:
    stored = books.settings(LetterTemplates)
    own = {other: wording for other, wording in stored.own.items() if other != name}
    deleted = set(stored.deleted)
    if name in shipped_templates():
        deleted.add(name)
    books.save(LetterTemplates(own=own, deleted=tuple(sorted(deleted))))
    books.log(f"Brevskabelonen »{name}« er slettet")


def changed_shipped(books: Books) -> list[str]:
    """The names of the shipped templates that the office has reworded or deleted."""
    in_use = templates(books)
    return [name for name, wording in shipped_templates().items() if in_use.get(name) != wording]


def restore_shipped(books: Books) -> None:
    """Brings the shipped templates back as they came. The office's other templates stay."""
    stored = books.settings(LetterTemplates)
    own = {name: wording for name, wording in stored.own.items() if name not in shipped_templates()}
    books.save(LetterTemplates(own=own))
    books.log("De medfølgende brevskabeloner er gendannet")
