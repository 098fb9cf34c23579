"""Matching what is typed in the search field with the names of the window's actions."""

import re

SHORTEST = 3  # fewer letters would fit too much
_SHORTEST_WITHIN = 4  # for a part of a compound: "kopi" in "sikkerhedskopier"

# A part of an action's name, and what else an office calls it or looks for there.
_ALSO_CALLED = {
    "sikkerhedskopi": "backup",
    "indlæs fil": "import importer excel regneark csv aflæsninger",
    "eksportér": "export udtræk excel regneark csv",
    "flytning": "flytte fraflytning indflytning tilflytter fraflytter lejerskifte flytteopgørelse",
    "ejere": "ejerskifte salg solgt udlejer",
    "målerskift": "skift udskift udskiftning",
    "ret kunden": "navn telefon email postadresse stamdata adresseændring",
    "ny ejendom": "opret installation forbruger kunde",
    "nyt tilbud": "tilslutning stikledning",
    "kunder": "forbrugere",
    "medlemsliste": "andelshavere generalforsamling stemmeliste",
    "årsafregning": "årsopgørelse årsopgørelser slutopgørelse",
    "opkræv aconto": "rate rater regninger conto",
    "tilpas rater": "aconto budget nedsæt forhøj",
    "engangsbeløb": "gebyr faktura regning",
    "betalingsordning": "afdrag afdragsordning",
    "ordninger": "afdrag afdragsordning",
    "bero": "henstand indsigelse",
    "rykkerkørsel": "rykkere restance inkasso lukkevarsel",
    "udlånsrente": "morarente renter",
    "depositum": "sikkerhedsstillelse",
    "betalingsservice": "pbs nets",
    "konti": "saldoliste debitorer",
    "dokumenter": "kopi genudskriv kreditnota regninger",
    "udbetalinger": "tilgodehavende",
    "finansbilag": "regnskab bogføring moms",
    "årsafslutning": "revisor periodisering",
    "takster": "priser takstblad tarif gebyrer",
    "udbakke": "send mails post",
    "brevpapir": "logo rudekuvert",
    "værket": "cvr kontonummer",
    "udskrift": "printer duplex",
    "udskriv": "print",
    "mail": "email smtp",
    "oplysninger": "gdpr indsigt",
    "anonymisér": "gdpr slet",
    "håndbog": "manual vejledning",
    "indstillinger": "opsætning",
}


def closeness(typed: str, name: str, where: str) -> int:
    """How well the typed words fit an action: 4 for the beginning of its name, down to 0 for not at all."""
    words = _words(typed)
    own_words = _words(name)
    if not words:
        return 0
    if " ".join(own_words).startswith(" ".join(words)):
        return 4
    if _all_among(words, own_words):
        return 3
    known_words = list(own_words)
    for part, others in _ALSO_CALLED.items():
        if part in name.casefold():
            known_words += _words(others)
    if _all_among(words, known_words):
        return 2
    if _all_among(words, known_words + _words(where)):
        return 1
    # The shortest parts count only within the name itself: "byt" in "Ombyttede målere".
    own_name = " ".join(own_words)
    return int(all(word in own_name if len(word) >= SHORTEST else _is_among(word, own_words) for word in words))


def _words(text: str) -> list[str]:
    plain = text.casefold().replace("é", "e").replace("aa", "å").replace("-", "")
    return re.findall(r"\w+", plain)


def _all_among(typed_words: list[str], known_words: list[str]) -> bool:
    return all(_is_among(typed, known_words) for typed in typed_words)


def _is_among(typed: str, known_words: list[str]) -> bool:
    if len(typed) >= _SHORTEST_WITHIN:
        return any(typed in known for known in known_words)
    return any(known.startswith(typed) for known in known_words)
