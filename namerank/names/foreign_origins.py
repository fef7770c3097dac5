"""A foreigner's name in each origin that it may have, and in the order that the target gives it."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from namerank.arrays.origins import Chances
from namerank.names.countries import Countries
from namerank.names.cutting import Cut
from namerank.names.language import Language
from namerank.names.origins import Origins
from namerank.names.parse import Parse, Word
from namerank.storage.state import Saved, State

ROLES = "family", "given"
_TYPED_FAMILY_FIRST = 0.25  # in Latin letters, of names that have the family name first at home


class ForeignOrigins(NamedTuple):
    countries: Countries
    origins: Origins | None
    roles: Mapping[str, Origins]  # for the origins in `family_first`; their labels are ROLES

    def likely(self, names: Sequence[str], hint: str) -> list[Chances]:
        """For names in the model's letters. Empty if the model knows no origins."""
        if self.origins is None:
            return [()] * len(names)
        return self.origins.likeliest(names, self.countries.priors(hint, self.origins))

    def parses(
        self, parse: Parse, cut: Cut, chances: Chances, target: Language | None
    ) -> Iterator[Parse]:
        """One for each origin. `target` is None for English, which has no such customs."""
        if not chances:
            yield parse
        for origin, chance in chances:
            words, around = parse.words, parse.around
            if target and (particles := target.particles_by_origin.get(origin)):
                words = [
                    Word(t.text, {particles[t.key]: 1.0}) if t.fixed and t.key in particles else w
                    for t, w in zip(cut.tokens, words, strict=True)
                ]
            if origin in self.roles and self._has_given_name_first(cut, self.roles[origin]):
                words = words[::-1]
            if target and origin in target.unspaced:
                around = [each.removeprefix(target.gap) for each in around]
            yield parse._replace(
                odds=parse.odds * chance, words=words, around=around, origin=origin
            )

    def _has_given_name_first(self, cut: Cut, roles: Origins) -> bool:
        if list(cut.gaps[1:-1]) != [" "] or any(token.fixed for token in cut.tokens):
            return False
        (family, given), (then_family, then_given) = roles.posteriors([t.key for t in cut.tokens])
        odds = _TYPED_FAMILY_FIRST / (1 - _TYPED_FAMILY_FIRST)
        return bool(given * then_family > odds * family * then_given)

    def state(self) -> State:
        """The origins are saved with their feature group."""
        roles = [{"origin": origin} | each.state() for origin, each in self.roles.items()]
        return {"countries": self.countries.state(), "roles": roles}

    @classmethod
    def restore(cls, saved: Saved, origins: Origins | None) -> "ForeignOrigins":
        roles = {part.value("origin", str): Origins.restore(part) for part in saved.parts("roles")}
        saved.require(all(tuple(each.labels) == ROLES for each in roles.values()), "roles")
        return cls(Countries.restore(saved.part("countries")), origins, roles)
