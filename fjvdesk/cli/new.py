"""`new` and `demo`: making a data file."""

from argparse import Namespace
from pathlib import Path

from fjvdesk.cli.common import Commands, add_tariff, command, opened, say, show_progress


def register(commands: Commands) -> None:
    new = command(commands, "new", "Opret en datafil", _new)
    add_tariff(new)
    new.add_argument("--utility", type=Path, metavar="YAML", help="værkets oplysninger")
    new.add_argument("--accept-assumed", action="store_true", help="godkend takstbladets antagne værdier")
    demo = command(commands, "demo", "Opret et opdigtet værk at prøve programmet på", _demo)
    add_tariff(demo)
    demo.add_argument("--size", type=_size, default=400, metavar="N", help="antal installationer")
    demo.add_argument("--seed", type=int, default=1, metavar="S", help="samme tal giver samme værk")
    demo.add_argument("--pdf", type=Path, metavar="MAPPE", help="afregn året, og skriv et tilbud og opgørelserne her")


def _size(text: str) -> int:
    if not 1 <= int(text) <= 100_000:
        raise ValueError(text)
    return int(text)


def _new(arguments: Namespace) -> None:
    from fjvdesk.core.yamlfile import read_yaml
    from fjvdesk.office.office import create_file
    from fjvdesk.office.session.settings import Utility
    from fjvdesk.office.session.sheets import sheet_texts
    from fjvdesk.store.location import warning_before_making
    from fjvdesk.tariff.assumed import assumptions
    from fjvdesk.tariff.load import parse_sheet

    utility = read_yaml(arguments.utility).validated(Utility) if arguments.utility else Utility()
    sheets = sheet_texts(arguments.tariff)
    if warning := warning_before_making(arguments.file):
        say(f"Advarsel: {warning}")
    create_file(arguments.file, sheets, utility, accept_assumed=arguments.accept_assumed)
    say(f"{arguments.file} er oprettet.")
    assumed = []
    for text in sheets:
        assumed += assumptions(parse_sheet(text))
    if assumed:
        waiting = "Intet kan udstedes, før de er rettet eller godkendt under Takster."
        say(f"Takstbladet har antagne værdier. {'De er godkendt.' if arguments.accept_assumed else waiting}")
        say("\n".join(f"  {assumption}" for assumption in assumed))


def _demo(arguments: Namespace) -> None:
    from fjvdesk.core import danish
    from fjvdesk.office.demo.build import create_demo

    create_demo(arguments.file, arguments.tariff, arguments.size, arguments.seed, show_progress)
    made = danish.count(arguments.size, "opdigtet installation", "opdigtede installationer")
    say(f"{arguments.file} er oprettet med {made}.")
    if arguments.pdf:
        from fjvdesk.office.demo.letters import write_letters

        with opened(arguments, write=True) as office:
            written = office.run(write_letters, arguments.pdf)
        say(f"Et tilbud og {written} opgørelser ligger som PDF i {arguments.pdf.resolve()}")
