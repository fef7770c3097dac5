"""What a country says of a name's origin. It is evidence, and no rule."""

import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Self

import numpy as np

from namerank.names.origins import Origins
from namerank.names.tables import weighted
from namerank.storage.state import Saved, State

ANYWHERE = "*"
_FROM_ABROAD = 0.02  # of any country's people, besides those that its row allows for


@dataclass(frozen=True)
class Countries:
    """`ready_made/languages/origins.toml`, as a model keeps it."""

    origins: Mapping[str, str]  # by ISO code, with weights: Dutch:55|French:45
    names: Mapping[str, str]  # an origin or a code, by each of its names in small letters

    @classmethod
    def read(cls, path: Path) -> tuple[Self, dict[str, float]]:
        """With each origin's share of the world's names."""
        import tomllib

        file = tomllib.loads(path.read_text("utf-8"))
        origins = {code: row for codes, row in file["countries"].items() for code in codes.split()}
        names = {_plain(name): meant for meant, each in file["also"].items() for name in each}
        return cls(origins, names | {_plain(each): each for each in file["shares"]}), file["shares"]

    def resolve(self, typed: str) -> str | None:
        """A country's code or an origin. Empty for another language, and None for anything else."""
        name = _plain(typed)
        if found := self.names.get(name):
            return found
        if name.upper() in self.origins:  # spares the commonest case an import
            return name.upper()
        return _iso_countries().get(name) or ("" if name in _iso_languages() else None)

    def shares(self, hint: str) -> dict[str, float]:
        """Of the origins, and of ANYWHERE. Only a language is taken at its word."""
        if hint in self.origins:
            return dict(weighted(self.origins[hint]))
        return {ANYWHERE: 1.0} if hint.isupper() or not hint else {hint: 1.0}

    def priors(self, hint: str, origins: Origins) -> np.ndarray:
        """For each of these origins. What they lack, like what is not known, may be any."""
        shares = self.shares(hint)
        listed = np.array([shares.get(label, 0.0) for label in origins.labels])
        rest = max(1 - listed.sum(), 0) + (_FROM_ABROAD if hint in self.origins else 0)
        priors: np.ndarray = listed + rest * origins.priors
        return priors

    def state(self) -> State:
        return {"origins": dict(self.origins), "names": dict(self.names)}

    @classmethod
    def restore(cls, saved: Saved) -> Self:
        countries = cls(saved.table("origins"), saved.table("names"))
        try:
            shares = [share for row in countries.origins.values() for _, share in weighted(row)]
        except (ValueError, ArithmeticError):
            shares = [-1.0]
        saved.require(all(0 <= share <= 1 for share in shares), "origins")
        return countries


def _plain(name: str) -> str:
    """Without case, accents and a leading article."""
    letters = unicodedata.normalize("NFKD", " ".join(name.split()).casefold().replace("’", "'"))
    plain = "".join(c for c in letters if not unicodedata.combining(c))
    return plain.removeprefix("the ").replace(" & ", " and ")


@cache
def _iso_countries() -> dict[str, str]:
    from pycountry import countries

    keys = "alpha_2", "alpha_3", "name", "common_name", "official_name"
    return {
        _plain(getattr(each, key, each.name)): each.alpha_2 for each in countries for key in keys
    }


@cache
def _iso_languages() -> set[str]:
    """Those of ISO 639-1. Among all 7,000, many a slip of the pen would pass for a language."""
    from pycountry import languages

    widely_written = (each for each in languages if hasattr(each, "alpha_2"))
    return {_plain(each.name.partition(" (")[0]) for each in widely_written}
