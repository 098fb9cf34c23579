"""The kinds of document, account and entry. Their values are stored in data files and must not change."""

from enum import StrEnum


class DocumentKind(StrEnum):
    STATEMENT = "statement"
    INSTALMENT = "instalment"
    INVOICE = "invoice"
    COLLECTED_BILL = "collected_bill"
    CREDIT_NOTE = "credit_note"
    ANNULMENT = "annulment"
    PAYMENT_NOTICE = "payment_notice"
    OFFER = "offer"
    METER_NOTICE = "notice"
    PRICE_NOTICE = "price_notice"
    RATE_NOTICE = "rate_notice"
    LETTER = "letter"
    WELCOME = "welcome"
    HEAT_COSTS = "heat_costs"
    USE_INFORMATION = "use_information"
    REMINDER = "reminder"
    ALTERNATIVES = "alternatives"
    SHUTOFF_NOTICE = "shutoff_notice"
    COLLECTION_NOTICE = "collection_notice"
    HANDOVER = "handover"
    INTEREST = "interest"
    SHUTOFF = "shutoff"
    REOPENING = "reopening"
    PAYMENT_PLAN = "payment_plan"
    PLAN_CHANGE = "plan_change"
    OWNER_NOTICE = "owner_notice"
    MUNICIPALITY_NOTICE = "municipality_notice"
    ESTATE_CLAIM = "estate_claim"
    DEPOSIT_DEMAND = "deposit_demand"
    DEPOSIT_RECEIPT = "deposit_receipt"
    # These are printed but never issued.
    ACCOUNT_STATEMENT = "account_statement"
    CONTROL_TABLE = "control_table"
    SUMMARY = "summary"
    TAKSTBLAD = "takstblad"
    WHAT_IF = "what_if"


class EinvoiceFormat(StrEnum):
    PEPPOL = "peppol"
    OIOUBL = "oioubl"


class AccountKind(StrEnum):
    HEAT = "heat"
    DEPOSIT = "deposit"  # held apart: it pays no bill until it is transferred


class EntryKind(StrEnum):
    DOCUMENT = "document"
    OPENING = "opening"
    PAYMENT = "payment"
    REFUND = "refund"
    WRITE_OFF = "write_off"
    REVERSAL = "reversal"
    DEPOSIT = "deposit"  # money in or out on the deposit account
    DEPOSIT_TRANSFER = "deposit_transfer"  # one entry on each account, adding up to nothing
