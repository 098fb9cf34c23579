"""All that the search field can start: the menus' items, the tabs, the settings, and a property's or a customer's."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from fjvdesk.core.problems import Refused
from fjvdesk.office.counter.glance import identity
from fjvdesk.office.register import people
from fjvdesk.office.register.heading import heading
from fjvdesk.office.session.todo import Place
from fjvdesk.office.supply import parties
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.entries import Action, CustomerAction, InstallationAction, Pane, SubjectAction, WindowEntry, entries
from fjvdesk.ui.shell.office_words import closeness
from fjvdesk.ui.widgets.editors import PickEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_MOST = 8
_ON_PROPERTY = "register"
_ON_CUSTOMER = "customer"


@dataclass(frozen=True)
class Findable:
    name: str
    where: str  # its menu or its tab, or whom it is about
    start: Callable[[], object]


@dataclass(frozen=True)
class _Subject:
    id: int
    name: str


def find(desk: Desk, typed: str, shown: Place) -> list[Findable]:
    """The best fits first. `shown` is where the user was when she began to search."""
    ranked = [*_on_subjects(desk, typed, shown), *_in_the_window(desk, typed)]
    names = {findable.name for _, findable in ranked}
    for rank, findable in _asking_for_a_subject(desk, typed):
        if findable.name not in names:
            names.add(findable.name)
            ranked.append((rank, findable))
    ranked.sort(key=lambda pair: -pair[0])
    return [findable for _, findable in ranked[:_MOST]]


def _name(entry: WindowEntry) -> str:
    return entry.text.replace("&", "").removesuffix(" …")


def _in_the_window(desk: Desk, typed: str) -> Iterator[tuple[int, Findable]]:
    findables: dict[str, Findable] = {}  # by name, so that a menu item hides the pane that it only opens
    for action in entries(Action):
        where = " › ".join(action.path) if action.listed else ""
        findables[_name(action)] = Findable(_name(action), where, partial(desk.go, Place("", action=action.id)))
    panes = {pane.id: pane for pane in entries(Pane)}
    for pane in panes.values():
        if pane.host == "settings":
            findables[f"settings/{pane.id}"] = Findable(pane.text, "Indstillinger", partial(_open_settings, desk, pane))
        elif pane.host not in (_ON_PROPERTY, _ON_CUSTOMER):
            findables.setdefault(pane.text, _tab(desk, pane, panes))
    for findable in findables.values():
        if rank := closeness(typed, findable.name, findable.where):
            yield rank, findable


def _tab(desk: Desk, pane: Pane, panes: dict[str, Pane]) -> Findable:
    way = [pane]
    while way[0].host != "window":
        way.insert(0, panes[way[0].host])
    place = Place(way[0].id, pane="/".join(step.id for step in way[1:]))
    where = " › ".join(step.text for step in way[:-1])
    return Findable(pane.text, where or "Fane", partial(desk.go, place))


def _open_settings(desk: Desk, pane: Pane) -> None:
    settings = next(action for action in entries(Action) if action.id == "settings")
    settings.load()(desk, pane.id)


def _fitting(typed: str, host: str) -> Iterator[tuple[int, WindowEntry]]:
    """The actions and the panes of the property page or the customer page that fit."""
    actions = entries(InstallationAction) if host == _ON_PROPERTY else entries(CustomerAction)
    panes = [pane for pane in entries(Pane) if pane.host == host]
    declared: list[WindowEntry] = [*actions, *panes]
    for entry in declared:
        if rank := closeness(typed, _name(entry), ""):
            yield rank, entry


def _on_subjects(desk: Desk, typed: str, shown: Place) -> Iterator[tuple[int, Findable]]:
    names = set()
    for host, subject in _subjects(desk, shown).items():
        for rank, entry in _fitting(typed, host):
            if _name(entry) not in names and _applies(desk, entry, subject.id):
                names.add(_name(entry))
                yield rank, Findable(_name(entry), subject.name, partial(_start, desk, entry, host, subject.id))


def _subjects(desk: Desk, shown: Place) -> dict[str, _Subject]:
    """The customer who is shown, or the property that is shown and its payer."""
    if shown.id is None:
        return {}
    if shown.pane == _ON_CUSTOMER:
        return {_ON_CUSTOMER: _Subject(shown.id, desk.read(identity, shown.id).name)}
    about = desk.read(heading, shown.id)
    subjects = {_ON_PROPERTY: _Subject(shown.id, about.site.street)}
    if about.payer and about.payer.id:
        subjects[_ON_CUSTOMER] = _Subject(about.payer.id, about.payer.name)
    return subjects


def _applies(desk: Desk, entry: WindowEntry, subject_id: int) -> bool:
    return not isinstance(entry, SubjectAction) or entry.applies(desk, subject_id)


def _start(desk: Desk, entry: WindowEntry, host: str, subject_id: int) -> None:
    if isinstance(entry, SubjectAction):
        entry.load()(desk, subject_id)
    else:
        pane = entry.id if host == _ON_PROPERTY else f"{_ON_CUSTOMER}/{entry.id}"
        desk.go(Place("register", subject_id, pane))


def _asking_for_a_subject(desk: Desk, typed: str) -> Iterator[tuple[int, Findable]]:
    for host, where in ((_ON_PROPERTY, "Vælg ejendom"), (_ON_CUSTOMER, "Vælg kunde")):
        for rank, entry in _fitting(typed, host):
            is_for_the_few = isinstance(entry, SubjectAction) and entry.when and not entry.button
            yield rank - bool(is_for_the_few), Findable(_name(entry), where, partial(_ask_whom, desk, entry, host))


def _ask_whom(desk: Desk, entry: WindowEntry, host: str) -> None:
    """Asks for the property or the customer, shows it, and starts the action on it."""
    if host == _ON_PROPERTY:
        title = "Ejendom"
        choices = {site.id: f"{site.street} · inst. {site.number}" for site in desk.read(parties.sites).values()}
    else:
        title = "Kunde"
        choices = desk.read(people.customer_choices)

    def check(values: Values) -> int:
        subject_id: int = values["subject"]
        if not _applies(desk, entry, subject_id):
            raise Refused(f"»{_name(entry)}« kan ikke bruges for denne {title.lower()}.", field="subject")
        return subject_id

    def go_on(subject_id: int) -> None:
        desk.go(Place("register", subject_id, "" if host == _ON_PROPERTY else _ON_CUSTOMER))
        _start(desk, entry, host, subject_id)

    form = Form([Field("subject", title, PickEditor(choices), required=True)])
    FormDialog(desk.window, _name(entry), form, check, verb="Fortsæt", then=go_on).open()
