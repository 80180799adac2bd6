"""The network's names for things. Each list is fetched once, when it is first needed."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import cached_property
from typing import Any
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from delivery.adservers.ad_manager.api import Api, id_of, refused_network
from gdplanner.engine.segments import fold
from gdplanner.outside.errors import PassingError, PermanentError

BETWEEN = " » "
_MOST_SIZES = 5


class Catalog:
    def __init__(self, api: Api) -> None:
        self.api = api
        self._places: dict[str, str] = {}

    @cached_property
    def network(self) -> Any:
        try:
            return self.api.call(self.api.networks.get_network, {"name": self.api.root})
        except PermanentError as error:
            raise refused_network(error) from None

    @cached_property
    def zone(self) -> ZoneInfo:
        try:
            return ZoneInfo(name := self.network.time_zone)
        except (ZoneInfoNotFoundError, ValueError):
            raise PermanentError(f"The network's time zone, “{name}”, is unknown here.") from None

    @cached_property
    def _units(self) -> dict[str, Any]:
        listed = self.api.every(self.api.ad_units.list_ad_units, "ad_units")
        if not (units := {id_of(unit.name): unit for unit in listed}):
            raise PassingError("Ad Manager listed no ad units.")
        return units

    @cached_property
    def paths(self) -> dict[str, str]:
        """By id. The root's is blank, and so is that of anything above it."""
        root = id_of(self.network.effective_root_ad_unit)
        paths = {root: ""}
        for key, unit in self._units.items():
            names, seen = [], {root}
            while unit is not None and unit.parent_ad_unit and id_of(unit.name) not in seen:
                seen.add(id_of(unit.name))
                names.append(unit.display_name)
                unit = self._units.get(id_of(unit.parent_ad_unit))
            paths[key] = BETWEEN.join(reversed(names))
        return paths

    @cached_property
    def units_by_path(self) -> dict[str, list[str]]:
        """By folded path. Two may share one: here they are one, so there a line targets both."""
        found = defaultdict(list)
        for key, unit in self._units.items():
            if self.paths[key] and unit.status.name != "ARCHIVED":
                found[fold(self.paths[key])].append(unit.name)
        return found

    def sizes(self, targeted: Iterable[str]) -> list[Any]:
        """The commonest sizes of these ad units and of those under them."""
        tops = [self.paths.get(id_of(name), "") for name in targeted]
        starts = tuple(top + BETWEEN if top else "" for top in tops)
        counts = Counter(
            (each.size.width, each.size.height, each.size.size_type)
            for key, unit in self._units.items()
            if (self.paths[key] + BETWEEN).startswith(starts)
            for each in unit.ad_unit_sizes
            if each.environment_type.name != "VIDEO_PLAYER"
        )
        return [size for size, _ in counts.most_common(_MOST_SIZES)]

    @cached_property
    def devices(self) -> dict[str, str]:
        """By resource name."""
        listed = self.api.every(self.api.devices.list_device_categories, "device_categories")
        return {device.name: device.display_name for device in listed}

    @cached_property
    def countries(self) -> dict[str, str]:
        """Codes by resource name.

        The client doesn't say how the type is spelt. If the filter fails, all places are listed,
        which takes a hundred pages or so.
        """
        try:
            found = self._countries('type = "Country" OR type = "COUNTRY"')
        except PermanentError as error:
            if error.status != 400:
                raise
            found = {}
        if not (found := found or self._countries("")):
            raise PassingError("Ad Manager listed no countries.")
        return found

    def _countries(self, where: str) -> dict[str, str]:
        listed = self.api.every(self.api.places.list_geo_targets, "geo_targets", where)
        return {each.name: each.region_code for each in listed if each.type_.lower() == "country"}

    def country_around(self, place: str) -> str:
        """The code of the country that a city or a region is in, or "" if it isn't known."""
        if place not in self._places:
            try:
                found = self.api.call(self.api.places.get_geo_target, {"name": place}).region_code
            except PermanentError as error:
                if error.status != 404:
                    raise
                found = ""
            self._places[place] = found
        return self._places[place]

    @cached_property
    def companies(self) -> dict[str, Any]:
        listed = self.api.every(self.api.companies.list_companies, "companies")
        return {company.name: company for company in listed}

    @cached_property
    def own_user(self) -> str:
        me = {"name": f"{self.api.root}/users/me"}
        return str(self.api.call(self.api.users.get_user, me).name)
