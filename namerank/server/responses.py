"""Answers whose JSON a worker has written already, so that the event loop need not."""

from collections.abc import Iterable

from fastapi import Response


def results_response(lines: Iterable[str]) -> Response:
    return json_response(f'{{"results": [{", ".join(map(str.rstrip, lines))}]}}')


def json_response(text: str) -> Response:
    return Response(text, media_type="application/json")
