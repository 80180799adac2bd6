"""Finding the contract that a line stands for. One that is missed would be counted twice."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from contracts.book.lookup import with_names
from contracts.models import Contract
from delivery.adservers.comparing import agree, observe, reference
from delivery.adservers.models import Link
from delivery.adservers.seam import SHARED, Line, State
from gdplanner.engine.segments import fold

_READ_BACK_AS_SENT = ("name", "kind", "goal", "share", "end", "pacing")


class Matcher:
    def __init__(self, lines: Sequence[Line], today: date) -> None:
        contracts = {contract.pk: contract for contract in with_names()}
        self.links = {link.contract_id: link for link in Link.objects.all()}
        for link in self.links.values():
            link.contract = contracts[link.contract_id]
        self.external_ids = {c.external_id: c for c in contracts.values() if c.external_id}
        self._by_line = {link.line: link for link in self.links.values() if link.line}
        self._by_reference = {reference(contract): contract for contract in contracts.values()}
        self._by_look = defaultdict[tuple[object, ...], list[Contract]](list)
        for c in contracts.values():
            if c.status == Contract.Status.BOOKED and c.end >= today:
                self._by_look[fold(c.name), c.advertiser.key, c.start, c.end].append(c)
        # All are matched in a surer way before any in a less sure one. A copy of a line may bear
        # its reference too, and the older is the one that we made.
        oldest_first = sorted(lines, key=lambda line: (len(line.id), line.id))
        self.newly_linked: list[Link] = []
        for way in (self._with_reference, self._with_id, self._with_same_look):
            for line in oldest_first:
                if line.id not in self._by_line and (contract := way(line)):
                    self._adopt(contract, line)

    def find(self, line: Line) -> Link | None:
        return self._by_line.get(line.id)

    def _with_reference(self, line: Line) -> Contract | None:
        return self._by_reference.get(line.reference)

    def _with_id(self, line: Line) -> Contract | None:
        """As a sheet that was exported from the ad server gave it. A CRM's id may look the same."""
        found, values = self.external_ids.get(line.id), line.values
        is_alike = found and (
            fold(found.name) == fold(values["name"])
            or found.advertiser.key == fold(line.order.advertiser)
            or (found.start, found.end) == (values["start"], values["end"])
        )
        return found if is_alike else None

    def _with_same_look(self, line: Line) -> Contract | None:
        if line.state == State.CANCELED:
            return None
        values = line.values
        look = fold(values["name"]), fold(line.order.advertiser), values["start"], values["end"]
        free = [c for c in self._by_look.get(look, ()) if not self._is_taken(c)]
        return min(free, key=lambda c: c.goal != values["goal"], default=None)

    def _is_taken(self, contract: Contract) -> bool:
        return contract.pk in self.links and bool(self.links[contract.pk].line)

    def _adopt(self, contract: Contract, line: Line) -> None:
        """With no version that both agreed on, whatever differs is a conflict."""
        if self._is_taken(contract):
            return
        link = self.links.setdefault(contract.pk, Link(contract=contract))
        observe(link, line)
        if sent := link.agreed_here:  # we made it, and the answer was lost
            link.agreed_there = link.now_there | {name: sent[name] for name in _READ_BACK_AS_SENT}
        else:
            agree(link, [name for name in SHARED if name in {*line.doubts, "weekdays"}])
        link.problem = ""
        self._by_line[line.id] = link
        self.newly_linked.append(link)
