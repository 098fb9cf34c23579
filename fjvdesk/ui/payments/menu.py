"""What this part adds to the window. Imported at start, so it imports nothing but `entries`."""

from fjvdesk.ui.entries import Action, Pane, WindowEntry

ENTRIES: list[WindowEntry] = [
    Pane("accounts", "Konti", "payments.accounts:AccountsPage", 10, "payments"),
    Pane("betalingsservice", "Betalingsservice", "payments.collecting:BetalingsservicePage", 20, "payments"),
    Pane("collect", "Opkrævning", "payments.collecting:CollectPage", 10, "betalingsservice"),
    Pane("deliveries", "Leverancer", "payments.deliveries:DeliveriesPage", 20, "betalingsservice"),
    Pane("notices", "Beskeder", "payments.notices:NoticesPage", 22, "betalingsservice"),
    Pane("mandates", "Aftaler", "payments.mandates:MandatesPage", 30, "betalingsservice"),
    Pane("waiting", "Venteliste", "payments.waiting:WaitingPage", 25, "betalingsservice"),
    Pane("bank", "Bank", "payments.bank:BankPage", 30, "payments"),
    Pane("payouts", "Udbetalinger", "payments.payouts:PayoutsPage", 70, "payments"),
    Pane("account", "Konto", "payments.accounts:PropertyAccountPage", 50, "register"),
    Pane("bookkeeping", "Bogføring", "payments.settings:BookkeepingPage", 40, "settings"),
    Pane("netbank", "Netbank", "payments.settings:NetbankPage", 42, "settings"),
    Action("payment", "Indbetaling …", "payments.dialogs:type_payment", 20, shortcut="Ctrl+B"),
    Action("read_delivery", "Indlæs fra Betalingsservice …", "payments.deliveries:read_delivery", 21),
]
