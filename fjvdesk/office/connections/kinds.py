"""The stages and steps of a connection case, and the roles of its documents."""

from enum import StrEnum


class CaseStage(StrEnum):
    """How far a case has come. The last two are stored in `closed_as`, and must not change."""

    ENQUIRY = "enquiry"
    OFFERED = "offered"
    ACCEPTED = "accepted"
    PAID = "paid"
    PIPE_LAID = "pipe_laid"
    METER_MOUNTED = "meter_mounted"
    DEVELOPED = "developed"
    LAPSED = "lapsed"
    DECLINED = "declined"
    WITHDRAWN = "withdrawn"


class CaseStep(StrEnum):
    """What a case waits for."""

    SEND = "send"
    ANSWER = "answer"
    BOARD = "board"
    PREPAY = "prepay"  # the prepayment must be invoiced
    PAYMENT = "payment"  # it is invoiced, and must be paid
    PIPE = "pipe"
    FINAL = "final"
    METER = "meter"
    PLOTS = "plots"
    NONE = ""  # false in an `if`: the case is finished, closed or lapsed


class PaperRole(StrEnum):
    """What a document is to its case. The values are stored, and must not change."""

    OFFER = "offer"
    PREPAYMENT = "prepayment"
    FINAL = "final"
    EARLY_WORK = "early_work"  # the invoice for work done before a withdrawal
    NOTICE = "notice"  # of the deadline for the meter
