"""How long the utility lets its meters stay up between checks."""

from typing import ClassVar

from pydantic import Field

from fjvdesk.billing.metering.control import Intervals
from fjvdesk.office.session.books import Books
from fjvdesk.office.session.settings import Settings


class MeterControl(Settings):
    key: ClassVar[str] = "meter_control"
    first_years: int = Field(default=9, ge=1, le=30)
    as_new_years: int = Field(default=9, ge=1, le=30)
    in_use_years: int = Field(default=4, ge=1, le=30)

    @property
    def intervals(self) -> Intervals:
        return Intervals(first=self.first_years, as_new=self.as_new_years, in_use=self.in_use_years)


def set_intervals(books: Books, control: MeterControl) -> None:
    books.save(control)
    years = f"{control.first_years}, {control.as_new_years} og {control.in_use_years} år"
    books.log(f"Målerkontrollens intervaller sat til {years}")
