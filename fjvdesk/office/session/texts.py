"""The letters' standard texts: shipped in `resources/texts/`, and reworded as the office likes."""

from dataclasses import dataclass
from functools import cache

from fjvdesk.core.resources import bundled
from fjvdesk.core.yamlfile import read_yaml
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Texts


@dataclass(frozen=True)
class StandardText:
    name: str
    text: str


@cache
def shipped_texts() -> dict[str, StandardText]:
    """The texts that come with the program, by their ids."""
    shipped = {}
    for path in sorted(bundled("resources", "texts").glob("*.yaml")):
        for text_id, entry in read_yaml(path).data.items():
            shipped[text_id] = StandardText(entry["name"], (entry["text"] or "").strip())
    return shipped


def texts(books: Books) -> dict[str, str]:
    """Every standard text by its id, in the office's own wording where it has one."""
    shipped = {text_id: standard.text for text_id, standard in shipped_texts().items()}
    return shipped | books.settings(Texts).reworded
