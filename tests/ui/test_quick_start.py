"""What the window imports to start, and what it leaves until it is idle."""

import subprocess
import sys
from importlib.util import find_spec

from fjvdesk.ui.ahead import module_names


def test_the_start_declares_only_the_tables_of_the_settings():
    late = ("fjvdesk.store.tables.register", "fjvdesk.store.tables.documents", "fjvdesk.store.version2", "reportlab")
    imports = "import sys, fjvdesk.ui.app, fjvdesk.ui.register.tab"
    code = f"{imports}; print([name for name in {late} if name in sys.modules])"

    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_every_module_that_is_imported_ahead_exists():
    assert [name for name in module_names() if find_spec(name) is None] == []
