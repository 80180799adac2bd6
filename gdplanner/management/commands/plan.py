from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from gdplanner.engine.frequencies import Frequencies
from gdplanner.engine.oversold import NOTICEABLE, oversold_audiences
from gdplanner.engine.plan import Plan, solve
from gdplanner.engine.quote import quote
from gdplanner.engine.terms import Demand
from gdplanner.engine.traffic import Supply
from gdplanner.errors import InputError
from gdplanner.management.base import PlainCommand
from gdplanner.management.traffic_options import add_traffic_options, traffic_options
from gdplanner.tables.contracts import ContractRow, read_contracts
from gdplanner.tables.contracts.targeting_check import check_targeting
from gdplanner.tables.traffic import read_traffic
from gdplanner.tables.traffic.frequencies import read_frequencies
from gdplanner.wording import coverage_warning


class Command(PlainCommand):
    help = "Plan a file of contracts on a forecast file, and quote candidates against them."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("forecast", type=Path)
        parser.add_argument("contracts", type=Path)
        parser.add_argument("--quote", type=Path, metavar="CANDIDATES", help="each is quoted alone")
        visitors = parser.add_mutually_exclusive_group()
        visitors.add_argument(
            "--frequencies", type=Path, metavar="FILE", help="period,impressions,visitors: for caps"
        )
        visitors.add_argument(
            "--ads-per-visitor", type=float, metavar="MEAN", help="in a day, to estimate caps by"
        )
        parser.add_argument("--json", action="store_true", help="print one JSON object")
        add_traffic_options(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["forecast"]
        forecast = read_traffic(path, path.name, traffic_options(options))
        self.warn(forecast.warnings)
        try:
            supply = forecast.traffic.as_supply()
        except InputError as error:
            raise error.within(path.name) from error
        frequencies = self.frequencies(options)
        book, candidates = (
            self.read(path, supply, frequencies, options) if path else []
            for path in (options["contracts"], options["quote"])
        )

        def demand(row: ContractRow) -> Demand:
            return row.terms.demand(supply, frequencies=frequencies)

        plan = solve(supply.counts, list(map(demand, book)))
        estimate = any(row.terms.is_estimate(frequencies) for row in book)
        result = asdict(plan.figures) | {
            "estimate": estimate,
            "oversold": _oversold(plan, supply, book),
            "unplaceable_contracts": [
                {"name": row.name, "short": round(float(amount), 2)}
                for row, amount in zip(book, plan.unplaceable, strict=True)
                if amount >= NOTICEABLE
            ],
            "quotes": [
                _quote(plan, row.name, demand(row), book)
                | {"estimate": estimate or row.terms.is_estimate(frequencies)}
                for row in candidates
            ],
        }
        if options["json"]:
            self.write_json(result)
        else:
            self.stdout.write("\n".join(_as_lines(result)))

    def frequencies(self, options: dict[str, Any]) -> Frequencies | None:
        if path := options["frequencies"]:
            file = read_frequencies(path, path.name, encoding=options["encoding"])
            self.warn(f"{path.name}: {warning}" for warning in file.warnings)
            return file.frequencies
        mean = options["ads_per_visitor"]
        return None if mean is None else Frequencies.from_mean(mean)

    def read(
        self, path: Path, supply: Supply, frequencies: Frequencies | None, options: dict[str, Any]
    ) -> list[ContractRow]:
        file = read_contracts(
            path, path.name, date_order=options["date_order"], encoding=options["encoding"]
        )
        self.warn([*file.warnings, *check_targeting(file, supply.segments)])
        self.warn(
            f"{path.name}, row {row.row}: {warning}"
            for row in file.rows
            if (warning := coverage_warning(row.terms.start, row.terms.end, supply))
        )
        self.warn(
            f"{path.name}, row {row.row}: {note}"
            for row in file.rows
            for note in row.terms.notes(frequencies)
        )
        return file.rows


def _oversold(plan: Plan, supply: Supply, book: list[ContractRow]) -> list[dict[str, Any]]:
    return [
        {
            "audience": found.audience.to_text(),
            "short": round(float(found.short_by_day.sum()), 2),
            "contracts": [book[index].name for index in found.short_by_contract],
            "sponsorships": found.sponsorships,
        }
        for found in oversold_audiences(plan, supply.segments)
    ]


def _quote(plan: Plan, name: str, candidate: Demand, book: list[ContractRow]) -> dict[str, Any]:
    result = quote(plan, candidate)
    contending = [
        {"name": book[contender.contract].name, "impressions": contender.impressions}
        for contender in result.contending
    ]
    return {"name": name, "goal": candidate.goal} | vars(result) | {"contending": contending}


def _as_lines(result: dict[str, Any]) -> list[str]:
    lines = [
        f"{name:<18}{value:>20,.{4 if name == 'peak_load' else 0}f}"
        for name, value in result.items()
        if not isinstance(value, list | bool) and (value or not name.startswith("sponsored"))
    ]
    lines += [
        f"Oversold by {found['short']:,.0f}: {found['audience'] or 'run of site'} "
        f"({', '.join(found['contracts'])})"
        for found in result["oversold"]
    ]
    lines += [
        f"No traffic for {found['short']:,.0f} of {found['name']}"
        for found in result["unplaceable_contracts"]
    ]
    lines += [
        f"{found['name']}: {'fits' if found['fits'] else 'does not fit'}; "
        f"available {_available(found)}, marginal cost {found['marginal_cost']:,.0f}, "
        f"scarcity {found['scarcity']:.2f}"
        for found in result["quotes"]
    ]
    return lines


def _available(found: dict[str, Any]) -> str:
    share = found["available_share"]
    amount = f"{found['available']:,}" if share is None else f"{share}% of the voice"
    return f"{amount} (an estimate)" if found["estimate"] else amount
