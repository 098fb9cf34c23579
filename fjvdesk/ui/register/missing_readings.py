"""A year's missing readings in one form. Each is typed, or else left to its estimate."""

from collections.abc import Collection

from PySide6.QtWidgets import QWidget

from fjvdesk.billing.metering.meters import Reading
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused
from fjvdesk.office.register import estimates, readings
from fjvdesk.office.register.estimates import ProposedEstimate
from fjvdesk.office.register.missing_readings import record_missing
from fjvdesk.ui.desk import Desk
from fjvdesk.ui.register.reading_fields import MeterFields
from fjvdesk.ui.widgets.basics import label
from fjvdesk.ui.widgets.editors import FlagEditor
from fjvdesk.ui.widgets.form import Field, Form, FormDialog, Values

_MOST_AT_ONCE = 20
_NOTHING_TO_OFFER = "Aflæsningen kan ikke skønnes. Klik på »Gå til aflæsninger«, og indtast den dér."


def enter_missing(desk: Desk, year: int, installation_ids: Collection[int]) -> None:
    proposals = desk.work(
        "Skønner forbrug", lambda office: office.read(estimates.propose_missing, year, installation_ids), changes=False
    )
    if not proposals:
        raise Refused(_NOTHING_TO_OFFER)
    proposals.sort(key=lambda proposal: danish.sort_key(proposal.site.street))
    intro = "Skriv det, måleren viste. Et skøn står som skøn på opgørelsen og kan senere erstattes af en aflæsning."
    if len(proposals) > _MOST_AT_ONCE:
        intro += f" Her er de første {_MOST_AT_ONCE} af {danish.number(len(proposals))}."
    _MissingForm(desk, proposals[:_MOST_AT_ONCE]).open(intro)


class _MissingForm:
    def __init__(self, desk: Desk, proposals: list[ProposedEstimate]) -> None:
        self.desk = desk
        self.entries: list[tuple[ProposedEstimate, MeterFields | None]] = []
        items: list[Field | QWidget] = []
        for proposal in proposals:
            fields = None
            heading = label(proposal.site.street, "heading")
            estimate = label(f"{proposal.text}.", "muted")
            estimate.setToolTip(proposal.basis)
            items.append(heading)
            if proposal.meter and proposal.reading:
                needs = desk.read(readings.needs_on, proposal.period.last)
                fields = MeterFields(proposal.meter, needs)
                heading.setText(f"{proposal.site.street}, pr. {danish.day(proposal.period.last)}")
                items += [label(f"{fields.latest_text(None)}."), *fields.fields]
            items.append(estimate)
            self.entries.append((proposal, fields))
        items.append(Field("estimate", "", FlagEditor("Brug skønnet, hvor intet er skrevet"), wide=True))
        self.form = Form(items, {"estimate": True})

    def open(self, intro: str) -> None:
        title = "Manglende aflæsninger"
        FormDialog(self.desk.window, title, self.form, self._save, intro=intro, outcome=self._outcome, width=640).open()

    def _chosen(self, values: Values) -> tuple[dict[int, Reading], list[ProposedEstimate]]:
        """The readings that were typed, by meter, and the proposals that stand in for the rest."""
        typed = {}
        estimated = []
        for proposal, fields in self.entries:
            if fields and fields.reading(values, proposal.period.last):
                typed[fields.id] = fields.final(values, proposal.period.last)
            elif values["estimate"]:
                estimated.append(proposal)
        return typed, estimated

    def _outcome(self, values: Values) -> str:
        typed, estimated = self._chosen(values)
        return f"Gemmer {danish.count(len(typed), 'aflæsning', 'aflæsninger')} og {danish.number(len(estimated))} skøn."

    def _save(self, values: Values) -> None:
        self.desk.run(record_missing, *self._chosen(values))
