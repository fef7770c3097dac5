"""FastAPI ignores a query's unknown keys, and takes the last of a repeated key. These refuse."""

import json
from collections import Counter
from collections.abc import Callable, Coroutine, Sequence
from typing import Any

from fastapi import Request, Response
from fastapi.routing import APIRoute

from namerank.server.errors import Refusal


class StrictRoute(APIRoute):
    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handler = super().get_route_handler()
        known = [each.alias for each in self.dependant.query_params]
        remedy = "this route takes no query"
        if known:
            remedy = f"the keys are {', '.join(known)}, and an & in a value is written %26"

        async def strict_handler(given: Request) -> Response:
            request = _StrictRequest(given.scope, given.receive)
            for key in _each_once(request.query_params.multi_items()):
                if key not in known:
                    raise Refusal(422, f"the query has an unknown key {key[:40]!r}; {remedy}")
            return await handler(request)

        return strict_handler


class _StrictRequest(Request):
    async def json(self) -> Any:
        return json.loads(await self.body(), object_pairs_hook=_each_once)


def _each_once(pairs: Sequence[tuple[str, Any]]) -> dict[str, Any]:
    if len(values := dict(pairs)) < len(pairs):
        ((key, count),) = Counter(key for key, _ in pairs).most_common(1)
        raise Refusal(422, f"the key {key[:40]!r} is given {count} times; give it once")
    return values
