r"""Targeting: AND across attributes, OR within one, with exclusions.

As text:  country=US|CA; device!=tablet     (a backslash protects ; | = ! and itself)
As JSON:  {"country": {"in": ["US", "CA"]}, "device": {"not_in": ["tablet"]}}
"""

import difflib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Flags
from gdplanner.engine.segments import UNKNOWN, Segments, fold, tidy
from gdplanner.errors import InputError

_CLAUSE = re.compile(r"((?:\\.|[^\\=])*?)(!\s*=|=)(.*)", re.DOTALL)
_OTHERS_LISTED = 8


@dataclass(frozen=True)
class Rule:
    attribute: str
    exclude: bool
    values: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Targeting:
    """No rules means run of site. Order and letter case don't tell two apart."""

    rules: tuple[Rule, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Targeting) and self._meaning() == other._meaning()

    def __hash__(self) -> int:
        return hash(self._meaning())

    def _meaning(self) -> frozenset[tuple[str, bool, str]]:
        return frozenset(
            (fold(rule.attribute), rule.exclude, fold(value))
            for rule in self.rules
            for value in rule.values
        )

    @classmethod
    def of(cls, rules: Iterable[Rule]) -> "Targeting":
        """Tidy the rules, and join those that say the same kind of thing about one attribute."""
        names: dict[str, str] = {}
        joined: dict[tuple[str, bool], dict[str, str]] = {}
        for rule in rules:
            name = names.setdefault(fold(rule.attribute), tidy(rule.attribute))
            if not name:
                raise InputError("A targeting rule has no attribute name.")
            if not rule.values or not all(map(tidy, rule.values)):
                raise InputError(f"The targeting rule on “{name}” is missing a value.")
            if re.search("[\0\ud800-\udfff]", name + "".join(rule.values)):
                raise InputError("The targeting holds a character that is not text.")
            values = joined.setdefault((name, rule.exclude), {})
            for value in rule.values:
                values.setdefault(fold(value), tidy(value))
        return cls(tuple(Rule(*key, tuple(values.values())) for key, values in joined.items()))

    @classmethod
    def from_text(cls, text: str) -> "Targeting":
        return cls.of(_parse_clause(clause) for clause in _split(text, ";") if clause.strip())

    @classmethod
    def from_json(cls, data: object) -> "Targeting":
        if not isinstance(data, dict):
            raise InputError('Targeting must look like {"country": {"in": ["US"]}}.')
        return cls.of(rule for name, lists in data.items() for rule in _json_rules(name, lists))

    def to_text(self) -> str:
        return "; ".join(
            _escape(rule.attribute, r"\;=!")
            + ("!=" if rule.exclude else "=")
            + "|".join(_escape(value, r"\;|") for value in rule.values)
            for rule in self.rules
        )

    def to_json(self) -> dict[str, dict[str, list[str]]]:
        data: dict[str, dict[str, list[str]]] = {}
        for rule in self.rules:
            key = "not_in" if rule.exclude else "in"
            data.setdefault(rule.attribute, {})[key] = list(rule.values)
        return data

    def match(self, segments: Segments) -> Flags:
        """Which segments may be served."""
        matched = np.ones(len(segments), np.bool_)
        for rule in self.rules:
            attribute = _attribute(segments, rule.attribute)
            allowed = np.full(len(segments.values[attribute]), rule.exclude)
            for value in rule.values:
                if (code := segments.find_value(attribute, value)) is not None:
                    allowed[code] = not rule.exclude
            # An unknown country might be the very one that is excluded.
            if (code := segments.find_value(attribute, UNKNOWN)) is not None:
                allowed[code] = False
            matched &= allowed[segments.codes[:, attribute]]
        return matched

    def unknown_values(self, segments: Segments, *, excluded: bool) -> list[tuple[str, str]]:
        """Attributes and values that no segment has, among the exclusions or the inclusions."""
        return [
            (rule.attribute, value)
            for rule in self.rules
            if rule.exclude == excluded
            and (attribute := segments.find_attribute(rule.attribute)) is not None
            for value in rule.values
            if segments.find_value(attribute, value) is None
        ]

    def check(self, segments: Segments) -> list[str]:
        """Refuse unknown attributes, and return a warning for each value that matches nothing."""
        warnings = []
        for rule in self.rules:
            attribute = _attribute(segments, rule.attribute)
            for value in rule.values:
                if fold(value) == UNKNOWN:
                    warnings.append(
                        f"{rule.attribute} “{UNKNOWN}” can't be targeted: only contracts "
                        f"with no rule on {rule.attribute} use that traffic."
                    )
                elif segments.find_value(attribute, value) is None:
                    warnings.append(
                        f"No traffic has {rule.attribute} “{value}”, so it "
                        f"{'excludes' if rule.exclude else 'matches'} nothing."
                        + _nearest(value, segments.values[attribute])
                    )
        return warnings


def _attribute(segments: Segments, name: str) -> int:
    attribute = segments.find_attribute(name)
    if attribute is None:
        known = ", ".join(segments.attributes) or "none"
        raise InputError(f"Unknown attribute “{name}”. The traffic's attributes are: {known}.")
    return attribute


def _nearest(value: str, known: Sequence[str]) -> str:
    shown = {fold(candidate): candidate for candidate in known if candidate != UNKNOWN}
    wanted = fold(value)[:100]
    if not (nearest := difflib.get_close_matches(wanted, shown, n=1, cutoff=0)):
        return ""
    text = f" The nearest known value is “{shown.pop(nearest[0])}”"
    if not shown or difflib.get_close_matches(wanted, nearest):
        return f"{text}."
    # “Mobile” is nearest to “Tablet”, where “Smartphone” is meant.
    others = ", ".join(f"“{other}”" for other in list(shown.values())[:_OTHERS_LISTED])
    return f"{text}, but it isn't close. Others: {others}{', …' * (len(shown) > _OTHERS_LISTED)}."


def _json_rules(name: str, lists: object) -> Iterator[Rule]:
    if not isinstance(lists, dict) or not lists or not lists.keys() <= {"in", "not_in"}:
        raise InputError(f'The targeting rule on “{name}” needs "in" or "not_in", and no more.')
    for key, values in lists.items():
        # Whole numbers pass, because some attributes are ids.
        if not isinstance(values, list) or any(type(v) not in (str, int) for v in values):
            raise InputError(f'"{key}" in the targeting rule on “{name}” must be a list of texts.')
        yield Rule(name, key == "not_in", tuple(map(str, values)))


def _parse_clause(clause: str) -> Rule:
    parts = _CLAUSE.fullmatch(clause)
    if not parts:
        raise InputError(
            f"Can't read the targeting rule “{clause.strip()}”. "
            "Write it like country=US|CA; device!=tablet."
        )
    name, operator, values = parts.groups()
    return Rule(_unescape(name), operator != "=", tuple(map(_unescape, _split(values, "|"))))


def _split(text: str, separator: str) -> list[str]:
    parts = [""]
    for token in re.findall(r"\\.|[^\\;|]+|.", text, re.DOTALL):
        if token == separator:
            parts.append("")
        else:
            parts[-1] += token
    return parts


def _escape(text: str, special: str) -> str:
    return "".join("\\" + char if char in special else char for char in text)


def _unescape(text: str) -> str:
    return re.sub(r"\\([\\;|=!])", r"\1", text)
