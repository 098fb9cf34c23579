"""`export FILE einvoices DIR`: the e-invoices that wait, as files for an access point."""

from argparse import Namespace

from fjvdesk.cli.common import opened, print_json, say
from fjvdesk.core import danish
from fjvdesk.core.problems import Refused


def export_einvoices(arguments: Namespace) -> int:
    from fjvdesk.billing.kinds import EinvoiceFormat
    from fjvdesk.office.einvoices import files
    from fjvdesk.office.ledger.dispatches import Way
    from fjvdesk.office.output.printing import refuse_unwritable
    from fjvdesk.office.sending import ways
    from fjvdesk.office.session.books import Books

    folder = arguments.path
    chosen_format = EinvoiceFormat(arguments.format) if arguments.format else None

    def save(books: Books) -> files.Saved:
        waiting = [letter.number for letter in ways.waiting(books, Way.EINVOICE) if letter.number]
        saved = files.save(books, set(arguments.document or waiting), folder, chosen_format)
        if saved.problems and not saved.files:
            raise Refused(*saved.problems)
        return saved

    with opened(arguments, write=True) as office:
        refuse_unwritable(folder, folder=True)
        saved = office.run(save)
    for warning in saved.warnings:
        say(f"Advarsel: {warning}")
    for problem in saved.problems:
        say(f"Ikke gemt: {problem}")
    if saved.files:
        count = danish.count(len(saved.files), "e-faktura", "e-fakturaer")
        say(f"{count} er gemt i {folder}. Filerne er ikke sendt: aflevér dem hos værkets adgangspunkt.")
    else:
        say("Ingen e-fakturaer venter.")
    if arguments.json:
        listed = [
            {"number": file.number, "ean": file.ean, "format": file.format, "path": str(file.path)}
            for file in saved.files
        ]
        print_json({"einvoices": listed, "problems": list(map(str, saved.problems)), "warnings": saved.warnings})
    return 0
