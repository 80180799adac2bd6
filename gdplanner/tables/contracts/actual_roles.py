"""Deciding what each column of a report of delivery is: by an answer, its header, or its cells."""

import re
from typing import Literal

from gdplanner.tables.columns.counts import best_counts
from gdplanner.tables.columns.dated import date_columns
from gdplanner.tables.columns.fields import fields_named, find_fields, spelled
from gdplanner.tables.contracts.answers import IGNORE, Answers, how_to_say, names
from gdplanner.tables.contracts.meanings import Basis, bases
from gdplanner.tables.contracts.profile import Profile
from gdplanner.tables.contracts.roles import AUDIENCE, BOOKKEEPING, MONEY, PROMISED
from gdplanner.tables.files import words
from gdplanner.tables.files.table import Table

By = Literal["number", "id", "external_id", "name"]  # an id is our number, or an external id

# A row is named by the first of these that it fills. An ad server's own id comes last, because
# it is seldom the one that the CRM gave.
KEYS: dict[str, tuple[By, str]] = {
    "number": ("number", "gdplanner id"),
    "id": ("id", "contract id, id"),
    "external_id": ("external_id", "external id, line item external id, crm id, deal id"),
    "name": (
        "name",
        "contract, contract name, name, line item, line item name, campaign, campaign name, order",
    ),
    "ad_server_id": ("external_id", "line item id, campaign id"),
}
ROLES = {
    "date": "Date",
    "delivered": "Impressions delivered",
    "name": "Contract's name",
    "external_id": "Contract's external id",
    "number": "Contract's number in gdplanner",
    "id": "Contract's number or external id",
    "ad_server_id": "External id, for rows with no name",
    IGNORE: "Ignore",
}
_SPELLINGS = {key: spelled(names) for key, (_, names) in KEYS.items()} | {
    "delivered": spelled("delivered, delivered impressions, delivery, actual, actuals")
}


def is_actuals_header(cells: list[str]) -> bool:
    dated = any(words.DATE.fullmatch(words.key(cell)) for cell in cells)
    return dated and not fields_named(cells, _SPELLINGS).isdisjoint(KEYS)


class ActualRoles:
    def __init__(self, table: Table, answers: Answers) -> None:
        self._table, self._profiles = table, Profile.of_each(table)
        self.by_column = answers.roles(table)
        self.questions: list[str] = []
        self.notes: list[str] = []
        free = [h if c not in self.by_column else "" for c, h in enumerate(table.headers)]
        for role, column in find_fields(free, _SPELLINGS).items():
            if role not in self.columns and not (
                role == "delivered" and self._profiles[column].has_words
            ):
                self.by_column[column] = role
        self._choose("date", self._dates())
        if self.columns.keys().isdisjoint(KEYS):
            ids = [p.index for p in self._free() if p.has_record_ids]
            self._choose("external_id" if ids else "name", ids or self._names(), guess=True)
        named = best_counts(
            table, [p.index for p in self._counts() if words.count_rank(p.key) == 0]
        )
        unnamed = [p.index for p in self._counts() if p.counts and _is_unknown(p)]
        self._choose("delivered", named or unnamed, guess=not named)
        for role in set(self.by_column.values()) - {IGNORE}:
            if len(columns := [c for c, r in self.by_column.items() if r == role]) > 1:
                self._ask(role, columns)

    @property
    def columns(self) -> dict[str, int]:
        return {role: column for column, role in self.by_column.items()}

    def _free(self) -> list[Profile]:
        return [p for p in self._profiles if p.index not in self.by_column]

    def _dates(self) -> list[int]:
        """A report may also have each line's start and end."""
        dated = [c for c in date_columns(self._table) if c not in self.by_column]
        return [c for c in dated if words.DATE.fullmatch(self._profiles[c].key)][:1] or dated

    def _names(self) -> list[int]:
        return [p.index for p in self._free() if p.has_words and not AUDIENCE.search(p.key)]

    def _counts(self) -> list[Profile]:
        """Neither the goal, nor a part of the delivery such as the viewable one."""
        return [
            p
            for p in self._free()
            if not PROMISED.search(p.key)
            and not re.search("remaining|forecast|expected", p.key)
            and {Basis.VIEWABLE, Basis.RESPONSE}.isdisjoint(bases(p.header))
        ]

    def _choose(self, role: str, columns: list[int], *, guess: bool = False) -> None:
        if role in self.columns:
            return
        if len(columns) != 1:
            self._ask(role, columns)
            return
        self.by_column[columns[0]] = role
        if guess:
            title = self._table.title(columns[0])
            self.notes.append(f"Going by its cells alone, {title} is the {ROLES[role].lower()}.")

    def _ask(self, role: str, columns: list[int]) -> None:
        table, label = self._table, ROLES[role].lower()
        self.questions.append(
            f"It isn't clear which column has the {label}: {table.titles(columns)}. "
            f"Say which {how_to_say(names(table)[columns[0]], role)}."
            if columns
            else f"The header in {table.grid.place(table.header_row)} has no column for the "
            f"{label}. If there is one, name it {how_to_say('HEADER', role)}."
        )


def _is_unknown(column: Profile) -> bool:
    known = MONEY.search(column.key) or BOOKKEEPING.search(column.key)
    return not known and not words.is_amount(column.key)
