"""The events at which the program charges a fee, or offers to. A sheet's fee gets a role by having it as its id."""

from enum import StrEnum


class FeeRole(StrEnum):
    """A sheet may have fees with any other id. The office charges those by hand."""

    REMINDER = "reminder"
    SHUTOFF_NOTICE = "shutoff_notice"
    COLLECTION_NOTICE = "collection_notice"
    SHUTOFF = "shutoff"
    REOPENING = "reopening"
    REOPENING_AFTER_HOURS = "reopening_after_hours"
    PAYMENT_PLAN = "payment_plan"
    MOVE = "move"
    MOVE_VISIT = "move_visit"
    METER_REMOVAL = "meter_removal"
    METER_MOUNTING = "meter_mounting"
    METER_REMOUNT = "meter_remount"
    MANUAL_PAYMENT = "manual_payment"
    MONTHLY_PAYMENT = "monthly_payment"
    MANUAL_PAYOUT = "manual_payout"
    COPY = "copy"


FEE_ROLES: dict[str, str] = {
    FeeRole.REMINDER: "Rykker",
    FeeRole.SHUTOFF_NOTICE: "Lukkevarsel",
    FeeRole.COLLECTION_NOTICE: "Inkassomeddelelse",
    FeeRole.SHUTOFF: "Lukkebesøg",
    FeeRole.REOPENING: "Genåbning i åbningstiden",
    FeeRole.REOPENING_AFTER_HOURS: "Genåbning uden for åbningstiden",
    FeeRole.PAYMENT_PLAN: "Betalingsordning",
    FeeRole.MOVE: "Flytning",
    FeeRole.MOVE_VISIT: "Flytning med aflæsningsbesøg",
    FeeRole.METER_REMOVAL: "Nedtagning af måler",
    FeeRole.METER_MOUNTING: "Opsætning af måler",
    FeeRole.METER_REMOUNT: "Genetablering af måler",
    FeeRole.MANUAL_PAYMENT: "Betaling uden Betalingsservice",
    FeeRole.MONTHLY_PAYMENT: "Månedsvis betaling, årligt gebyr",
    FeeRole.MANUAL_PAYOUT: "Udbetaling ved bankoverførsel",
    FeeRole.COPY: "Regningskopi (knappen under Dokumenter)",
}
"""Each role as the editor names it."""

REMINDER_FEES = (FeeRole.REMINDER, FeeRole.SHUTOFF_NOTICE, FeeRole.COLLECTION_NOTICE)
"""Those that renteloven puts a ceiling on."""

BILLING_FEES = (FeeRole.MANUAL_PAYMENT, FeeRole.MONTHLY_PAYMENT)

VAT_FREE_FEES = (*REMINDER_FEES, FeeRole.SHUTOFF)
"""They make good a loss and pay for no service."""
