"""The contract's standard texts, which the office confirms as its own before a customer gets them."""

from collections.abc import Mapping
from typing import ClassVar

from pydantic import Field

from fjvdesk.core.problems import Problem, refuse_any
from fjvdesk.letters.passages.contract import OWN_TERMS
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings, Texts
from fjvdesk.office.session.texts import shipped_texts, texts


class Contract(Settings):
    key: ClassVar[str] = "contract"
    confirmed: dict[str, str] = Field(default_factory=dict)  # each text as the office read it


def own_terms(books: Books) -> dict[str, str]:
    """The wording in force of each term that promises something on the utility's behalf."""
    in_force = texts(books)
    return {text_id: in_force[text_id] for text_id in OWN_TERMS}


def awaits_confirming(books: Books) -> bool:
    """Whether a term would go out in a shipped wording that the office has neither confirmed nor reworded."""
    vouched_for = books.settings(Contract).confirmed | books.settings(Texts).reworded
    return any(vouched_for.get(text_id) != text for text_id, text in own_terms(books).items())


def confirm_terms(books: Books, worded: Mapping[str, str] | None = None) -> None:
    """Confirms the terms in force, with those in `worded` reworded."""
    terms = own_terms(books) | dict(worded or {})
    empty = [text_id for text_id, text in terms.items() if not text.strip()]
    refuse_any(Problem("Skriv en tekst. Aftalen skal indeholde dette punkt.", field=text_id) for text_id in empty)
    reworded = books.settings(Texts).reworded | terms
    shipped = {text_id: standard.text for text_id, standard in shipped_texts().items()}
    books.save(Texts(reworded={text_id: text for text_id, text in reworded.items() if text != shipped.get(text_id)}))
    books.save(Contract(confirmed=terms))
    books.log("Aftalevilkårene er godkendt")
