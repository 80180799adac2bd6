"""Targeting, both ways. What is read may be widened, and what is written must be exact."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from google.ads import admanager_v1 as gam

from delivery.adservers.ad_manager.api import id_of
from delivery.adservers.ad_manager.catalog import Catalog
from gdplanner.engine.segments import fold
from gdplanner.engine.targeting import Rule, Targeting
from gdplanner.errors import InputError

# The parts that are ours to write. The rest, such as key-values, stays as it is.
PATHS = (
    "targeting.inventory_targeting",
    "targeting.geo_targeting",
    "targeting.technology_targeting.device_category_targeting",
)
_EXPRESSED = {"inventory_targeting", "geo_targeting", "device_category_targeting"}
_CALLED = {"custom_targeting": "key-values", "data_segment_targeting": "audience segments"}
_MOST_PLACES = 50  # each takes a call


def read(stated: Any, catalog: Catalog) -> tuple[Targeting, list[str]]:
    """The narrowest audience that surely holds the line's own, and what had to be left out."""
    lost = list(_other_kinds(gam.Targeting.pb(stated)))
    rules = [
        *_ad_units(stated.inventory_targeting, catalog, lost),
        *_countries(stated.geo_targeting, catalog, lost),
        *_devices(stated.technology_targeting.device_category_targeting, catalog, lost),
    ]
    return Targeting.of(rule for rule in rules if rule.values), list(dict.fromkeys(lost))


def _other_kinds(message: Any) -> Iterator[str]:
    for field, value in message.ListFields():
        if field.name == "technology_targeting":
            yield from _other_kinds(value)
        elif field.name == "request_platform_targeting":
            # Every line has one. The usual one is the browser, which is no narrowing worth a flag.
            if gam.RequestPlatformEnum.RequestPlatform.BROWSER not in value.request_platforms:
                yield from ["request platform"] * bool(value.request_platforms)
        elif field.name not in _EXPRESSED and value.ByteSize():
            yield _CALLED.get(field.name, field.name.removesuffix("_targeting").replace("_", " "))


def _ad_units(stated: Any, catalog: Catalog, lost: list[str]) -> Iterator[Rule]:
    for exclude, units in ((False, stated.targeted_ad_units), (True, stated.excluded_ad_units)):
        found = [(catalog.paths.get(id_of(u.ad_unit)), u.include_descendants) for u in units]
        if any(path is None for path, _ in found):
            lost.append("an ad unit that isn't listed")
        if not exclude and stated.targeted_placements:
            lost.append("placements")  # they add to the ad units, so those limit nothing
        elif exclude or all(path for path, _ in found):
            for branch in (True, False):
                paths = tuple(path for path, deep in found if path and deep == branch)
                yield Rule("ad_unit", exclude, tuple(sorted(paths)), branch)
        elif ("", False) in found:
            lost.append("the root ad unit by itself")


def _countries(stated: Any, catalog: Catalog, lost: list[str]) -> Iterator[Rule]:
    targeted, excluded = list(stated.targeted_geos), list(stated.excluded_geos)
    if not targeted and not excluded:
        return
    known = catalog.countries
    if any(place not in known for place in (*targeted, *excluded)):
        lost.append("cities or regions")
    if sum(place not in known for place in targeted) <= _MOST_PLACES:
        codes = {known.get(place) or catalog.country_around(place) for place in targeted}
        if all(codes):
            yield Rule("country", False, tuple(sorted(codes)))
    yield Rule("country", True, tuple(sorted(known[place] for place in excluded if place in known)))


def _devices(stated: Any, catalog: Catalog, lost: list[str]) -> Iterator[Rule]:
    for exclude, names in ((False, stated.targeted_categories), (True, stated.excluded_categories)):
        found = [catalog.devices.get(name, "") for name in names]
        if not all(found):
            lost.append("a device category that isn't listed")
        if exclude or all(found):
            yield Rule("device", exclude, tuple(sorted(filter(None, found))))


def write(targeting: Targeting, catalog: Catalog) -> Any:
    if len(targeting.groups) > 1:
        raise InputError("Ad Manager has no either-or groups of ad units, countries and devices.")
    found = defaultdict[tuple[str, bool], list[Any]](list)
    for rule in targeting.all_rules:
        attribute = fold(rule.attribute)
        names = _names(rule, _known(rule, catalog))
        if attribute == "ad_unit":
            units = [{"ad_unit": name, "include_descendants": rule.branch} for name in names]
            found[attribute, rule.exclude] += units
        else:
            found[attribute, rule.exclude] += names
    whole_site = [{"ad_unit": catalog.network.effective_root_ad_unit, "include_descendants": True}]
    written = gam.Targeting(
        inventory_targeting={
            "targeted_ad_units": found["ad_unit", False] or whole_site,
            "excluded_ad_units": found["ad_unit", True],
        }
    )
    if any(places := (found["country", False], found["country", True])):
        written.geo_targeting = {"targeted_geos": places[0], "excluded_geos": places[1]}
    if any(devices := (found["device", False], found["device", True])):
        lists = {"targeted_categories": devices[0], "excluded_categories": devices[1]}
        written.technology_targeting = {"device_category_targeting": lists}
    return written


def _known(rule: Rule, catalog: Catalog) -> Mapping[str, Sequence[str]]:
    """Resource names by value."""
    match fold(rule.attribute):
        case "ad_unit":
            return catalog.units_by_path
        case "country":
            return {fold(code): [name] for name, code in catalog.countries.items()}
        case "device":
            return {fold(device): [name] for name, device in catalog.devices.items()}
    raise InputError(f"Ad Manager has nothing that stands for the attribute {rule.attribute}.")


def _names(rule: Rule, known: Mapping[str, Sequence[str]]) -> list[str]:
    if missing := [value for value in rule.values if fold(value) not in known]:
        raise InputError(f"Ad Manager has no {rule.attribute} “{missing[0]}”.")
    return [name for value in rule.values for name in known[fold(value)]]
