"""A year that a release has billed can be closed, with every list agreeing with the journal."""

import gzip

import pytest

from fjvdesk.office.bookkeeping.closing import closing_of
from fjvdesk.office.office import open_office
from tests.released.make import FOLDER


@pytest.mark.parametrize("name", ["version1", "debtors1", "accounts1"])
def test_the_lists_agree_with_the_journal(name, tmp_path):
    path = tmp_path / "released.fjv"
    path.write_bytes(gzip.decompress((FOLDER / f"{name}.fjv.gz").read_bytes()))

    with open_office(path) as office:
        ties = [*office.read(closing_of, 2026).ties, *office.read(closing_of, 2027).ties]

    assert [tie.listed for tie in ties] == [tie.posted for tie in ties]
    assert any(tie.listed for tie in ties)
