"""The contract for heat that every new customer must have, and its summary (BEK 1169/2025, §§ 3-4).

It knows nothing of connections, so a letter to somebody who moves in can carry it too.
"""

from collections.abc import Mapping

from fjvdesk.core.joining import joined
from fjvdesk.letters.model.blocks import Block, Heading, LetterColumn, LetterRow, LetterTable, Together
from fjvdesk.tariff import describe
from fjvdesk.tariff.sheet import Sheet

OWN_TERMS = (
    "offer_termination",
    "contract_termination_cost",
    "contract_quality",
    "contract_maintenance",
    "contract_compensation",
    "offer_service",
    "offer_term",
    "offer_prices",
    "contract_information",
)
"""The standard texts that promise something on the utility's behalf, which only its office can vouch for."""
TERMS_HEADING = "Aftalens øvrige vilkår"


def summary(sheet: Sheet, texts: Mapping[str, str], price: str, *, paying: str = "") -> Block:
    """The table "Aftalen kort fortalt". `price` is a sentence or two on what this customer can expect to pay.

    `paying` says how the customer pays, where that is not by the sheet's own rates.
    """
    dues = describe.due_days(sheet.instalments)
    usual = f"Du betaler aconto {dues} og får en opgørelse hvert år." if dues else "Du betaler forbruget hver måned."
    in_force = f"I dag gælder »{sheet.source}«." if sheet.source else ""
    rows = {
        "Ydelse": texts.get("offer_service"),
        "Pris": price,
        "Takster": joined(" ", texts.get("offer_prices"), in_force),
        "Afregning": paying or usual,
        "Løbetid": texts.get("offer_term"),
        "Opsigelse": joined(" ", texts.get("offer_termination"), texts.get("contract_termination_cost")),
        "Klage": texts.get("complaints"),
        "Energiråd": texts.get("advice"),
    }
    return _table("Aftalen kort fortalt", rows)


def terms(texts: Mapping[str, str]) -> Block:
    """What the contract must hold besides its summary."""
    rows = {
        "Parter": "Aftalen er mellem dig og værket, hvis navn, adresse og kontaktoplysninger står på første side.",
        "Kvalitet": texts.get("contract_quality"),
        "Vedligehold": texts.get("contract_maintenance"),
        "Erstatning": texts.get("contract_compensation"),
        "Rettigheder": texts.get("contract_rights"),
        "Information": texts.get("contract_information"),
        "Dine oplysninger": texts.get("privacy"),
    }
    return _table(TERMS_HEADING, rows)


def _table(heading: str, rows: Mapping[str, str | None]) -> Block:
    filled = tuple(LetterRow((name, text)) for name, text in rows.items() if text)
    return Together((Heading(heading), LetterTable((LetterColumn(width=1), LetterColumn(width=5)), filled)))
