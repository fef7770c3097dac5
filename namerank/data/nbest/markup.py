"""What translation tools add to a name: language tags, sentence marks and Moses escapes."""

import re
import sys

# Tags with no brackets are listed closely, since `van_Dyke` has the same build as `eng_Latn`.
_MBART = (
    "(?:en|es|fr|ja|nl|pt|tl)_XX|(?:bn|gu|hi|ml|mr|ta|te)_IN|af_ZA|ar_AR|az_AZ|cs_CZ|de_DE|et_EE"
    "|fa_IR|fi_FI|gl_ES|he_IL|hr_HR|id_ID|it_IT|ka_GE|kk_KZ|km_KH|ko_KR|lt_LT|lv_LV|mk_MK|mn_MN"
    "|my_MM|ne_NP|pl_PL|ps_AF|ro_RO|ru_RU|si_LK|sl_SI|sv_SE|sw_KE|th_TH|tr_TR|uk_UA|ur_PK|vi_VN"
    "|xh_ZA|zh_CN"
)
_NLLB = (
    "[a-z]{3}_(?:Arab|Armn|Beng|Cyrl|Deva|Ethi|Geor|Grek|Gujr|Hebr|Jpan|Khmr|Knda|Laoo|Latn|Mlym"
    "|Mtei|Mymr|Olck|Orya|Sinh|Taml|Telu|Tfng|Tibt)|(?:zho|yue|cmn)_Han[st]|kor_Hang|pan_Guru"
    "|tha_Thai"
)
_LANGUAGE = r"[a-z]{2,3}(?:[-_][A-Za-z0-9]{2,8}){0,2}"
_TAG = (
    rf">>{_LANGUAGE}<<|<(?:2|lang:){_LANGUAGE}>|\[(?:[a-z]{{2}}_[A-Z]{{2}}|{_NLLB})\]"
    rf"|(?<![^\s>▁])__{_LANGUAGE}__|__{_LANGUAGE}__(?![^\s<])"
    rf"|(?<![^\s>▁])(?:{_MBART}|{_NLLB})(?![^\s<▁])"
)
_SENTENCE_MARK = r"</?s>|<(?:pad|bos|eos|blank)>"
_TAGS = re.compile(rf"(?:{_TAG}) ?")
_CONTROL_TOKENS = re.compile(rf"(?:{_SENTENCE_MARK}|{_TAG}) ?")

_ESCAPES = {
    "amp": "&",
    "lt": "<",
    "gt": ">",
    "apos": "'",
    "quot": '"',
    "bar": "|",
    "bra": "[",
    "ket": "]",
}
_ESCAPE = re.compile(rf"&(?:({'|'.join(_ESCAPES)})|#(\d{{1,7}})|#[xX]([0-9a-fA-F]{{1,6}}));")


def without_control_tokens(tokens: str) -> str:
    """
    >>> without_control_tokens("</s> eng_Latn van_Dyke</s><pad>")
    'van_Dyke'
    """
    return _CONTROL_TOKENS.sub("", tokens) if "<" in tokens or "_" in tokens else tokens


def without_tags(name: str) -> str:
    """For joined text, in which a tag that was split into pieces or escaped is whole again."""
    return _TAGS.sub("", name).strip() if "<" in name or "_" in name else name


def unescape(text: str) -> str:
    return _ESCAPE.sub(_character, text) if "&" in text else text


def _character(escape: re.Match[str]) -> str:
    if escape[1]:
        return _ESCAPES[escape[1]]
    code = int(escape[2]) if escape[2] else int(escape[3], 16)
    return chr(code) if code <= sys.maxunicode else escape[0]
