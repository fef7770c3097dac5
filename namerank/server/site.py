"""The addresses that the server is reached at, and keeping other web sites from using it."""

import ipaddress
import re
from collections.abc import Collection
from dataclasses import dataclass
from urllib.parse import urlsplit

from starlette.datastructures import Headers

from namerank.data.errors import NamerankError
from namerank.server.errors import Refusal

_PUBLIC_URL = re.compile(
    r"(?P<scheme>https?)://(?P<host>[\w.-]+|\[[\da-f:.]+\])(?::(?P<port>\d{1,5}))?"
    r"(?P<prefix>(?:/[\w~-][\w.~-]*)*)/?",
    re.ASCII | re.IGNORECASE,
)
_USUAL_PORTS = {"http": "80", "https": "443"}
_REMEDY = "if a proxy is in front of it, start it with --public-url"


@dataclass(frozen=True)
class Site:
    is_local: bool = True  # whether only this machine can reach it
    hosts: Collection[str] = ()  # its names, besides those of the loopback address
    origin: str | None = None  # the proxy's, as a browser writes it
    prefix: str = ""

    @classmethod
    def of(cls, host: str, address: str, public_url: str | None) -> "Site":
        """From the host that was asked for, and the address that it stands for."""
        if public_url is None:
            return cls(_is_loopback(address), [host.lower()])
        if not (url := _PUBLIC_URL.fullmatch(public_url)):
            raise NamerankError(
                f"--public-url cannot be {public_url!r}; give the page's address at the proxy, "
                "in ASCII and with no query, such as https://example.org/names"
            )
        scheme, public = url["scheme"].lower(), url["host"].lower()
        port = "" if url["port"] in (None, _USUAL_PORTS[scheme]) else f":{url['port']}"
        hosts = [host.lower(), public.strip("[]")]
        return cls(_is_loopback(address), hosts, f"{scheme}://{public}{port}", url["prefix"])

    def route_of(self, path: str, routes: Collection[str]) -> str:
        """A proxy may or may not have stripped the prefix."""
        if path not in routes and f"{path}/".startswith(f"{self.prefix}/"):
            path = path.removeprefix(self.prefix)
        return path.rstrip("/") or "/"

    def check(self, headers: Headers, *, is_for_page: bool) -> None:
        """Any web page can send to the loopback address, even under a host name of its own."""
        if not self.is_local:
            return
        host = headers.get("host", "").lower()
        if host and not self._is_own(host):
            raise Refusal(403, f"this server does not answer for the host {host[:80]!r}; {_REMEDY}")
        is_link = is_for_page and headers.get("sec-fetch-dest") == "document"
        is_own_page = headers.get("sec-fetch-site", "none") in ("none", "same-origin")
        is_own_origin = headers.get("origin") in (None, f"http://{host}", self.origin)
        if not (is_link or (is_own_page and is_own_origin)):
            raise Refusal(403, f"this server does not answer the pages of other sites; {_REMEDY}")

    def _is_own(self, host: str) -> bool:
        """On any port, since a tunnel may change it."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        return name in self.hosts or name == "localhost" or _is_loopback(name)


def _is_loopback(address: str) -> bool:
    try:
        return ipaddress.ip_address(address).is_loopback
    except ValueError:
        return False
