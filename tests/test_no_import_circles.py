"""No module imports itself by way of others. Imports inside functions and under TYPE_CHECKING count too."""

from graphlib import CycleError, TopologicalSorter

import grimp


def circle_in(package):
    """The modules of one circle, each importing the next and ending where it began. Empty if there is none."""
    graph = grimp.build_graph(package, cache_dir=None)
    importers = {module: graph.find_modules_that_directly_import(module) for module in sorted(graph.modules)}
    try:
        TopologicalSorter(importers).prepare()
    except CycleError as error:
        return error.args[1]
    return []


def test_the_program_has_no_circle_of_modules():
    circle = circle_in("fjvdesk")
    assert not circle, " imports ".join(circle)


def test_a_circle_is_seen_though_a_function_hides_it(tmp_path, monkeypatch):
    package = tmp_path / "circular"
    package.mkdir()
    (package / "__init__.py").touch()
    (package / "a.py").write_text("import circular.b\n")
    (package / "b.py").write_text("import circular.c\n")
    (package / "c.py").write_text("def late():\n    import circular.a\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert circle_in("circular") == ["circular.a", "circular.b", "circular.c", "circular.a"]
