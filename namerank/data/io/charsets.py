"""Work out a file's encoding from its bytes."""

import codecs
import re
from itertools import islice

from namerank.data.io.plausibility import LOOK_ALIKES, SERVED, Profile, Surprisal, surprisal

BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}

_FAMILIAR_NAMES = {
    "gb18030": "GB18030",
    "cp950": "Big5",
    "cp932": "Shift-JIS",
    "cp949": "EUC-KR",
    "cp1256": "Windows-1256",
    "cp1251": "Windows-1251",
    "cp1252": "Windows-1252",
}
# Files that carry the first name routinely hold characters of the second.
_SUPERSETS = {
    "gb2312": "gb18030",
    "gbk": "gb18030",
    "big5": "cp950",
    "shift_jis": "cp932",
    "euc_kr": "cp949",
}
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f]")
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.-]+)["']""")
# No legacy encoding uses these bytes inside a character, so it is safe to cut there.
_WORD = re.compile(rb"[^\x00-\x2f;<>]+")
_UTF8_LINE = re.compile(
    rb"(?<![^\r\n])(?:[^\r\n\x80-\xff]*+(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf])[\x80-\xbf])++"
    rb"[^\r\n\x80-\xff]*+(?=[\r\n])"
)

_STRAY = re.compile(r"[\udc80-\udcff]")
_STRAY_LINE = re.compile(rf"{_STRAY.pattern}[^\r\n]*")

_SAMPLE_WORDS = 400
_MOST_STRAY_LINES = 0.02
_LOOK_ALIKE_PENALTY = 6.0
_CLEAR_LEAD = 5.0
_SECOND_OPINION = 1.5
_MOST_ODDNESS = 0.4
_UTF8_BEYOND_CHANCE = 12  # characters


class UnclearEncoding(Exception):
    """The bytes do not settle the encoding. The message says what they could be."""


def familiar_name(codec: str) -> str:
    return _FAMILIAR_NAMES.get(codec, codec.upper())


def codec_named(name: str) -> str | None:
    """The codec for an encoding's name, or None if there is no such text encoding."""
    try:
        "a".encode(name)
        codec = codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
    if codec in {"idna", "punycode", "unicode-escape", "raw-unicode-escape"}:
        return None
    return _SUPERSETS.get(codec, codec)


def marked_codec(head: bytes) -> str | None:
    """The codec that a byte-order mark or the pattern of zero bytes proves."""
    for mark, codec in BYTE_ORDER_MARKS.items():
        if head.startswith(mark):
            return codec
    head = head[:4096]
    padded_utf8 = head.count(b"\0") < head.count(b"\n") and _decoded(head, "utf-8")
    if b"\0" not in head or padded_utf8:
        return None
    ascii_counts = {}
    for codec in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = _decoded(head, codec)
        if text and not _CONTROL.search(text):
            ascii_counts[codec] = len(text.encode("ascii", "ignore"))
    best = max(ascii_counts, key=ascii_counts.__getitem__, default=None)
    return best if best and ascii_counts[best] else None


def declared_codec(head: bytes) -> str | None:
    """The legacy codec that an XML declaration names. Editors leave stale claims of Unicode."""
    declaration = _DECLARATION.match(head)
    codec = codec_named(declaration[1].decode()) if declaration else None
    return None if codec is None or codec.startswith(("utf", "ascii")) else codec


def is_binary(head: bytes) -> bool:
    head = head[:4096]
    controls = len(_CONTROL.findall(head.decode("latin-1")))
    return controls > len(head) // 50 and not is_utf8(head)


def is_mostly_utf8(sample: bytes, *, at_least: int = 1) -> bool:
    """Whether more of the sample is well-formed UTF-8 than chance would make it."""
    text = sample.decode("utf-8", "replace")
    faults = text.count("\ufffd")
    sound = len(text) - len(text.encode("ascii", "ignore")) - faults
    return sound >= max(faults, at_least)


def has_few_strays(text: str) -> bool:
    """Whether its undecoded bytes are too rare to be the letters of another encoding."""
    lines = _STRAY_LINE.findall(text)
    is_one_byte = len(lines) == 1 and len(_STRAY.findall(lines[0])) == 1
    return is_one_byte or len(lines) <= _MOST_STRAY_LINES * max(map(text.count, "\r\n"))


def find_utf8(chunk: bytes, codec: str) -> int | None:
    """Where a legacy file holds a line that only makes sense as UTF-8."""
    for line in islice(_UTF8_LINE.finditer(chunk), _SAMPLE_WORDS):
        text = _decoded(line[0][:200], "utf-8")
        if text and _reads_better(text, line[0][:200].decode(codec, "ignore"), codec):
            return line.start()
    return None


def is_utf8(sample: bytes) -> bool:
    return _decoded(sample, "utf-8") is not None


def is_rather_utf8(sample: bytes, codec: str) -> bool:
    """Whether a sample that is valid UTF-8 cannot have been meant as this other codec."""
    if codec.startswith(("utf-16", "utf-32")):  # there, a line end holds a zero byte
        return b"\0" not in sample and b"\n" in sample
    legacy_text = _decoded(sample, codec)
    if legacy_text is None or is_mostly_utf8(sample, at_least=_UTF8_BEYOND_CHANCE):
        return True
    lines = b"\n".join(line for line in sample.splitlines() if not line.isascii())
    return _reads_better(lines.decode("utf-8", "ignore"), lines.decode(codec, "ignore"), codec)


def _reads_better(text: str, legacy_text: str, codec: str) -> bool:
    as_utf8 = min(surprisal(text, profile) for profile in SERVED)
    profiles = [p for p in (*SERVED, *LOOK_ALIKES) if p.encoding == codec] or SERVED
    as_legacy = min(surprisal(legacy_text, profile) for profile in profiles)
    return not as_utf8.oddness and as_legacy.bits - as_utf8.bits > 3 * _CLEAR_LEAD


def guess_legacy_codec(sample: bytes) -> str:
    """The served encoding in which the sample clearly reads best as names."""
    words = [word for word in dict.fromkeys(_WORD.findall(sample)) if not word.isascii()]
    sample = b" ".join(word[:200] for word in words[:_SAMPLE_WORDS])
    readings = _readings(sample)
    bits = {codec: cost.bits for codec, (_, cost) in readings.items()}
    ranked = sorted(bits, key=bits.__getitem__)
    if len(ranked) > 1 and bits[ranked[1]] - bits[ranked[0]] < _CLEAR_LEAD:
        if favourite := _general_guess(sample, ranked[:2]):
            bits[favourite] -= _SECOND_OPINION
        ranked.sort(key=bits.__getitem__)
    if not ranked or readings[ranked[0]][1].oddness > _MOST_ODDNESS:
        hint = _general_guess(sample, None)
        raise UnclearEncoding(
            "the text is not UTF-8, and reads as names in no usual encoding"
            + (f" (it may be {hint})" if hint else "")
        )
    close = [codec for codec in ranked if bits[codec] - bits[ranked[0]] < _CLEAR_LEAD]
    if len(close) > 1 or close[0] not in _FAMILIAR_NAMES:
        options = (f"{familiar_name(c)} ({readings[c][0][:20]!r})" for c in close[:3])
        raise UnclearEncoding(f"the text is not UTF-8; it may be {' or '.join(options)}")
    return close[0]


def _readings(sample: bytes) -> dict[str, tuple[str, Surprisal]]:
    """Each distinct text that the sample decodes to, under the codec that explains it best."""
    best: dict[str, tuple[Profile, Surprisal]] = {}
    for profile in (*SERVED, *LOOK_ALIKES):
        text = _decoded(sample, profile.encoding)
        if not text:
            continue
        cost = surprisal(text, profile)
        if profile in LOOK_ALIKES:
            cost = cost._replace(bits=cost.bits + _LOOK_ALIKE_PENALTY)
        if text in best:
            earlier, earlier_cost = best[text]
            if earlier_cost.bits <= cost.bits:
                continue
            if profile in LOOK_ALIKES:
                profile = earlier
        best[text] = profile, cost
    return {profile.encoding: (text, cost) for text, (profile, cost) in best.items()}


def _general_guess(sample: bytes, among: list[str] | None) -> str | None:
    from charset_normalizer import from_bytes

    match = from_bytes(sample, cp_isolation=among, preemptive_behaviour=False).best()
    if match is None or among is None:
        return match.encoding if match else None
    return next((c for c in among if codec_named(c) == codec_named(match.encoding)), None)


def _decoded(sample: bytes, codec: str) -> str | None:
    """The sample as text, forgiving a character cut at its end."""
    try:
        return codecs.getincrementaldecoder(codec)().decode(sample)
    except UnicodeError:
        return None
