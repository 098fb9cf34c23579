"""A keyring that lasts as long as the process."""

import os

from keyring.backend import KeyringBackend
from keyring.errors import PasswordDeleteError

PASSWORDS = {}


class MemoryKeyring(KeyringBackend):
    """A process that a test starts gets its password through the environment."""

    priority = 1

    def get_password(self, service, username):
        return PASSWORDS.get((service, username)) or os.environ.get("TEST_MAIL_PASSWORD")

    def set_password(self, service, username, password):
        PASSWORDS[service, username] = password

    def delete_password(self, service, username):
        if PASSWORDS.pop((service, username), None) is None:
            raise PasswordDeleteError
