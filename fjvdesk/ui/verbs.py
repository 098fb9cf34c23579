"""The icon that goes with a word, so that the same act looks the same on every button and in every menu."""

from fjvdesk.ui.icon_shapes import Icon

_BEGINNINGS = {  # the first that fits is taken
    Icon.METER: ("ny aflæsning", "målerskift", "målere", "målerliste"),
    Icon.NOTE: ("ny note", "noter"),
    Icon.ADD: ("ny", "nyt", "tilføj", "opret", "næste års takstblad"),
    Icon.EDIT: ("ret", "indtast", "omdøb", "tilpas"),
    Icon.DELETE: ("slet", "fjern"),
    Icon.UNDO: ("fortryd", "tilbagefør", "træk", "gendan", "tag tilbage"),
    Icon.PRINT: ("udskriv",),
    Icon.MAIL: ("send", "skriv brev", "brev", "vælg brev", "velkomstbrev", "udbakke"),
    Icon.SAVE: ("gem", "sikkerhedskopier"),
    Icon.IMPORT: ("indlæs", "importér", "hent"),
    Icon.EXPORT: ("eksportér", "skriv filen"),
    Icon.TICK: ("godkend", "bekræft"),
    Icon.REFRESH: ("prøv igen", "læs filen igen"),
    Icon.COPY: ("kopiér",),
    Icon.VIEW: ("vis", "se", "gennemse"),
    Icon.NEXT: ("videre", "gå til", "vis ejendommen", "åbn kunde"),
    Icon.FOLDER: ("åbn en datafil", "åbn …", "vælg mappe", "vælg fil"),
    Icon.DOCUMENT: ("udsted", "kontoudtog", "takstblad som"),
    Icon.SEARCH: ("søg", "find", "filtrér"),
    Icon.MOVE: ("flytning",),
    Icon.MONEY: ("indbetaling", "udbetal", "opkræv"),
    Icon.PAPERCLIP: ("vedhæft",),
    Icon.QUESTION: ("hvorfor", "hvad nu hvis"),
    Icon.CALCULATOR: ("beregn", "skøn", "årsafregning"),
    Icon.SETTINGS: ("indstillinger", "åbn indstillinger"),
    Icon.BOOK: ("håndbog",),
    Icon.CALENDAR: ("arbejdsdato",),
    Icon.HISTORY: ("historik", "tidligere"),
    Icon.CHART: ("prognose",),
    Icon.PERSON: ("kunder",),
}


def icon_for(text: str) -> Icon | None:
    """The icon for a button or menu item, by the whole words that its text begins with."""
    words = f"{text.replace('&', '').casefold()} "
    for shape, beginnings in _BEGINNINGS.items():
        if any(words.startswith(f"{beginning} ") for beginning in beginnings):
            return shape
    return None
