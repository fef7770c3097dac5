"""Refusing at once a request that asks for too much."""

from collections.abc import Sequence, Sized
from math import ceil

from namerank.data import limits
from namerank.server.errors import Refusal

PAGE_PREFIX = "/page/"  # of the routes that only the page uses, and sends whole tables to


def check_size(size: int, path: str) -> None:
    most = limits.MAX_PAGE_BODY_BYTES if path.startswith(PAGE_PREFIX) else limits.MAX_BODY_BYTES
    if size > most:
        raise Refusal(413, f"a request's body may have {most:,} bytes; send several smaller ones")


def check_count(items: Sized, what: str) -> None:
    if len(items) > (most := limits.MAX_NAMES_A_REQUEST):
        cause = f"a request may have {most:,} {what}, and this has {len(items):,}"
        raise Refusal(413, f"{cause}; send them in several requests")


def check_weights(weights: Sequence[float], what: str) -> None:
    """One list is worked on in one go, so it has a limit of its own."""
    for at, weight in enumerate(weights):
        if weight > limits.MAX_LIST_WEIGHT:
            cause = _too_much(weight, "a list", limits.MAX_LIST_WEIGHT)
            raise Refusal(413, f"{what}[{at}]: it is {cause}; send fewer or shorter candidates")
    if (total := sum(weights)) > limits.MAX_REQUEST_WEIGHT:
        cause = _too_much(total, "a request", limits.MAX_REQUEST_WEIGHT)
        raise Refusal(413, f"these {what} are {cause}; send them in several requests")


def _too_much(weight: float, holder: str, most: int) -> str:
    return f"as much work as {ceil(weight):,} ordinary names, and the limit of {holder} is {most:,}"
