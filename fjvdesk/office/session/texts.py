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
    files = (read_yaml(path).data for path in sorted(bundled("resources", "texts").glob("*.yaml")))
    return {
        key: StandardText(each["name"], (each["text"] or "").strip()) for file in files for key, each in file.items()
    }


def texts(books: Books) -> dict[str, str]:
    return {key: each.text for key, each in shipped_texts().items()} | books.settings(Texts).reworded
