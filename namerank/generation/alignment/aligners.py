"""The aligner that the settings name. Each is imported only when it is used."""

from namerank.arrays.lists import Lists, Segmentation
from namerank.settings import Settings


def align(
    pairs: Lists, settings: Settings, jobs: int
) -> tuple[Segmentation, list[tuple[str, str]]]:
    """Each pair's derivation, empty where there is none, and the fixed points if any."""
    if settings.aligner == "fixed-point":
        from namerank.generation.alignment.fixed_points import align_by_fixed_points

        return align_by_fixed_points(pairs, settings, jobs)
    if settings.aligner == "straight-line":
        from namerank.generation.alignment.straight_line import align_by_straight_lines

        return align_by_straight_lines(pairs), []
    from namerank.generation.alignment.em import align_by_em

    return align_by_em(pairs, jobs), []
