"""What the reader must know about a kind of file."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from forecasting.inputs.headers import Roles, match_roles
from forecasting.inputs.rows import Rows
from forecasting.inputs.updates import Update


@dataclass(frozen=True)
class Kind:
    """A header fits when it has one role from each group of `needs`, and none of `never`.

    One of the `signs` makes up for one missing group, so that the message can name that column.
    A kind whose columns are named by the user, such as stocks, adds a `header_test`;
    `other_columns` says what those are. `unheaded` names the second column of a bare file.
    """

    id: str
    title: str
    roles: Roles
    needs: Sequence[Sequence[str]]
    read: Callable[[Rows], list[Update]]
    never: Collection[str] = ()
    signs: Collection[str] = ()
    header_test: Callable[[Sequence[str]], bool] | None = None
    other_columns: str = ""
    unheaded: str = "harvest"

    def fits(self, header: Sequence[str]) -> bool:
        if self.never and match_roles(header, {"unwanted": "|".join(self.never)}):
            return False
        found = match_roles(header, self.roles)
        missing = sum(not any(role in found for role in group) for group in self.needs)
        allowed = int(any(sign in found for sign in self.signs))
        return missing <= allowed and (self.header_test is None or self.header_test(header))
