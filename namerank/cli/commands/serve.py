"""`namerank serve`."""

import gc
from typing import Annotated

from typer import Argument, Option

from namerank.settings import HOST, PORT

_GC_THRESHOLD = 10_000  # other commands end before their garbage matters


def serve(
    models: Annotated[
        list[str] | None,
        Argument(metavar="[MODEL]...", help="Saved or ready-made. By default, all ready-made."),
    ] = None,
    index: Annotated[
        list[str] | None,
        Option("--index", metavar="INDEX", help="An index to search. Repeat it for several."),
    ] = None,
    host: Annotated[
        str, Option(metavar="ADDRESS", help="Where to listen. There is no log-in.")
    ] = HOST,
    port: Annotated[int, Option(metavar="N", help="With 0, any free one.")] = PORT,
    public_url: Annotated[
        str | None,
        Option(metavar="URL", help="The address at a proxy, such as https://example.org/names."),
    ] = None,
) -> None:
    """Answer over HTTP, and serve a page to type names into."""
    import namerank

    gc.set_threshold(_GC_THRESHOLD)
    namerank.serve(models or (), indexes=index or (), host=host, port=port, public_url=public_url)
