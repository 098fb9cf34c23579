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


def test_importing_ahead_takes_a_module_after_those_that_it_needs():
    """Each step then brings in one of our modules, beside the packages that hold it."""
    code = """
import importlib, sys
from fjvdesk.core.import_order import needed_first
def ours():
    return {name for name, module in sys.modules.items() if name.startswith("fjv") and not hasattr(module, "__path__")}
steps = []
for name in needed_first(["fjvdesk.billing.statements.statement"]):
    before = ours()
    importlib.import_module(name)
    steps.append(len(ours() - before))
print(max(steps), sum(steps) > 10, name)
"""
    said = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout

    assert said == "1 True fjvdesk.billing.statements.statement\n"
