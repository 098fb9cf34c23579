"""docs/commands.md and the help texts against what the program takes."""

import re
from pathlib import Path

import pytest

import fjvdesk
from fjvdesk.billing.connections import offer
from fjvdesk.billing.pricing import premises
from fjvdesk.billing.trials import worked_cases
from fjvdesk.cli import main
from fjvdesk.cli.parser import COMMANDS

MANUAL = (Path(__file__).parents[2] / "docs" / "commands.md").read_text("utf-8")


def section(title):
    return MANUAL.split(f"\n## {title}\n")[1].split("\n## ")[0]


def flags(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


@pytest.mark.parametrize("name", COMMANDS)
def test_a_commands_flags_are_those_in_the_manual_and_its_help_is_danish(name, capsys):
    with pytest.raises(SystemExit):
        main([name, "--help"])
    shown = capsys.readouterr().out

    common = {"--help", "--today"}
    assert flags(shown) - common == flags(section(name))
    assert not re.search("usage|options|positional|show this", shown)


def test_every_key_of_a_case_and_every_public_name_is_in_the_manual():
    models = [
        worked_cases.WorkedCase,
        worked_cases.Expect,
        worked_cases.StatementJob,
        worked_cases.CaseMeter,
        worked_cases.CaseReading,
        worked_cases.CaseEstimate,
    ]
    models += [offer.OfferJob, offer.ExtensionJob, offer.DevelopmentJob, offer.SharedStretch, offer.ExistingNetwork]
    models += [premises.Premises, premises.Part]
    keys = {field.alias or name for model in models for name, field in model.model_fields.items()}

    assert keys - set(re.findall(r"(\w+)[`:]", section("calc"))) == set()
    assert [name for name in fjvdesk.__all__ if f"`{name}" not in section("From Python")] == []


def test_the_manuals_case_can_be_calculated(cli, tmp_path):
    (tmp_path / "hus.yaml").write_text(MANUAL.split("```yaml")[1].split("```")[0], "utf-8")

    assert cli("calc", tmp_path / "hus.yaml")[0] == 0
