"""The tabs whose panes come from several parts of the program."""

from fjvdesk.ui.page import PanesPage


class SettlementTab(PanesPage):
    host = "yearend"


class PaymentsTab(PanesPage):
    host = "payments"
