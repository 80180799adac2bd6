"""The JSON that this app stores. gdplanner/records.py says how to add a key."""

from typing import Literal, TypedDict

NoteKind = Literal["change", "plan", "warning"]  # a plan is what a dry run would change


class Note(TypedDict):
    kind: NoteKind
    text: str
    contract: int | None
