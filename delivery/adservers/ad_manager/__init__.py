"""Google Ad Manager. Its client is slow to load and optional, so only `connect` imports it."""

from importlib.util import find_spec

from delivery.adservers.seam import AdServer, Memory
from gdplanner.environment import values

NAME = "Ad Manager"
EXTRA = "ad-manager"

NETWORK = "GDPLANNER_AD_MANAGER_NETWORK"
KEY_FILE = "GDPLANNER_AD_MANAGER_KEY_FILE"
ENDPOINT = "GDPLANNER_AD_MANAGER_ENDPOINT"
SETTINGS = {
    NETWORK: "The network code.",
    KEY_FILE: "The path of a service account's JSON key. It must be a user of the network.",
    ENDPOINT: "Only for a stand-in on this machine, which is sent no key.",
}


def is_installed() -> bool:
    try:
        return find_spec("google.ads.admanager_v1") is not None
    except ModuleNotFoundError:
        return False


def is_set_up() -> bool:
    return any(map(values.text, SETTINGS))


def connect(memory: Memory) -> AdServer:
    from delivery.adservers.ad_manager.api import Api
    from delivery.adservers.ad_manager.server import AdManager

    return AdManager(Api(*map(values.text, (NETWORK, KEY_FILE, ENDPOINT))), memory)
