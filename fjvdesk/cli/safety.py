"""`verify`, `backup`, `restore` and `selftest`."""

import sys
from argparse import Namespace
from pathlib import Path
from tempfile import TemporaryDirectory

from fjvdesk.cli.common import Commands, add_today, command, opened, say, show_progress
from fjvdesk.core.problems import Refused


def register(commands: Commands) -> None:
    command(commands, "verify", "Kontrollér datafilen, nummerserien, dokumenterne og kontiene", _verify)
    backup = command(commands, "backup", "Tag en kontrolleret sikkerhedskopi", _backup)
    backup.add_argument("folder", nargs="?", type=Path, metavar="MAPPE", help="ellers pakket i de sædvanlige mapper")
    restore = command(commands, "restore", "Gendan en sikkerhedskopi", _restore, file=False)
    restore.add_argument("backup", type=Path, metavar="KOPI", help="sikkerhedskopien")
    restore.add_argument("file", type=Path, metavar="FIL", help="datafilen; den må gerne være beskadiget eller væk")
    restore.add_argument("--last-number", type=int, metavar="N", help="det sidste dokumentnummer, der er sendt")
    add_today(restore)
    command(commands, "selftest", "Afprøv programmet på en demo i en midlertidig mappe", _self_test, file=False)


def _verify(arguments: Namespace) -> int:
    from fjvdesk.office.safety.verify import verify
    from fjvdesk.store.packing import unpacked

    with (
        TemporaryDirectory() as folder,
        unpacked(arguments.file, Path(folder)) as plain,
        opened(Namespace(file=plain, today=arguments.today), write=False) as office,
    ):
        problems = office.read(verify)
    say("\n".join(f"{arguments.file}: {problem}" for problem in problems) or f"{arguments.file} er i orden.")
    return 1 if problems else 0


def _backup(arguments: Namespace) -> None:
    from fjvdesk.office.session import backups

    with opened(arguments, write=False) as office:
        if arguments.folder:
            made = office.read(backups.copy_to, arguments.folder)
        else:
            made = office.read(backups.back_up, "manuel")
            if failure := office.read(backups.backup_state).second_failure:
                say(f"Den ekstra kopi mislykkedes. {failure}")
    say("Sikkerhedskopien er taget og kontrolleret:")
    print(made.path)


def _restore(arguments: Namespace) -> None:
    from fjvdesk.office.safety import restore

    chosen = restore.candidate(arguments.backup)
    last = arguments.last_number
    say(f"Kopien er fra {chosen.at:%d.%m.%Y kl. %H.%M}. Dens sidste dokument har nummer {chosen.last_number}.")
    if last is None:
        last = restore.highest_known(arguments.file, [chosen, *restore.candidates(arguments.file)])
        last = _confirmed_last_number(last)
    done = restore.restore(arguments.backup, arguments.file, last, arguments.today, show_progress)
    say(f"{arguments.file} er gendannet. Næste dokument får nummer {done.next_number}.")
    if done.replaced:
        say(f"Den erstattede fil er gemt som {done.replaced}")
    for sentence in done.lost:
        say(sentence)


def _confirmed_last_number(highest: int) -> int:
    """Asks for the last document number that was sent. With nobody to ask, the highest known one stands."""
    if not (sys.stdin and sys.stdin.isatty()):
        say(f"Det højeste kendte nummer er {highest}. Har I sendt højere numre, så gendan igen med --last-number.")
        return highest
    say(f"Hvad er det sidste nummer, I faktisk har sendt? Tryk Enter for {highest}.")
    answer = input().strip() or str(highest)
    if not answer.isdecimal():
        raise Refused(f"»{answer}« er ikke et nummer. Intet er ændret.")
    return int(answer)


def _self_test(_: Namespace) -> int:
    from fjvdesk.office.self_test.steps import self_test

    report = self_test(show_progress)
    say("")
    print(report)
    return 0 if report.passed else 1
