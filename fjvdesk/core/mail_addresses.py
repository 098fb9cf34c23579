"""E-mail addresses as the office types them."""

import re

_SEPARATOR = re.compile(r"[;,]")
_ATOM = r"[A-Za-z0-9!#$%&'*+/=?^_`{|}~-]+"
_LABEL = r"[A-Za-z0-9]([A-Za-z0-9-]*[A-Za-z0-9])?"
_ADDRESS = re.compile(rf"{_ATOM}(\.{_ATOM})*@{_LABEL}(\.{_LABEL})+")
_LONGEST = 254


def mail_addresses(text: str) -> list[str]:
    """The addresses in a field, divided by comma or semicolon, as a mail server wants them.

    If any part is not an address, there are none: a letter must not go to a guess.
    """
    addresses = []
    for part in _SEPARATOR.split(text):
        if not part.strip():
            continue
        address = _in_ascii(part.strip())
        # A mail program would decode "=?…?=" into some other address.
        if len(address) > _LONGEST or "=?" in address or not _ADDRESS.fullmatch(address):
            return []
        addresses.append(address)
    return list(dict.fromkeys(addresses))


def _in_ascii(address: str) -> str:
    """The address with a domain such as blåbær.dk in the form that name servers know, or "" if it has none."""
    mailbox, _, domain = address.rpartition("@")
    try:
        return f"{mailbox}@{domain.encode('idna').decode()}"
    except UnicodeError:
        return ""
