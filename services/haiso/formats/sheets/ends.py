"""The words by which a header names one end of a shipment. A field of one end is `from_FIELD` or `to_FIELD`."""

import re
from functools import lru_cache
from typing import NamedTuple

from haiso.formats.numbers import plain
from haiso.formats.sheets.keys import unaccented

FROM, TO = "from_", "to_"
ENDS = (FROM, TO)

_FROM_WORDS = (
    r"pick.?up|abhol(?:ung|ort|er)?|\b(?:pu|collect(?:ion|e)?|orig(?:ine?|en)?|source|src|sender|shipper|consignor"
    r"|loading|absender|versender|lieferant|beladung|(?:be)?ladestelle|enlevement|ramassage|retrait|chargement"
    r"|expediteur|recogida|recoleccion|remitente)\b|(?:集荷|引き?取り?|積み?込み?)(?:先|元|地|場所)?"
    r"|(?:出?発|積み?)地|(?:発送|出荷|配送)元|荷送人|差出人"
)
_TO_WORDS = (
    r"deliver(?:y|ies)?|drop.?off|(?:an|aus)?liefer(?:ung|ort)?|zustell(?:ung)?|\bziel(?:ort)?|\b(?:drop|dest|dst"
    r"|destination|recipient|receiver|consignee|unloading|empfanger|entladung|entladestelle|livraison|dechargement"
    r"|destinataire|entrega|descarga|destino|destinatario)\b|(?:配達|配送|納品|お?届け)(?:先|地|場所)?"
    r"|(?:到?着|卸し?|目的)地|荷(?:降ろ?し?|下ろ?し|卸し?)(?:先|地|場所)?|荷受人|^del\b"
)
# These may as well begin and end a span of time.
_WEAK_FROM = r"\b(?:from|start|von|depart|desde|salida|inicio|carga)\b|^(?:from|start)(?=l[aon]|breite)|^出?発"
_WEAK_TO = r"\b(?:to|end|nach|arrivee|vers|hasta|llegada|fin)\b|^(?:to|end)(?=l[aon])|^到?着"
_LINK = r"(?:\b(?:de l'|de la|de|du|del|d'|of|at|for|a l'|a la|au|en|der|bei) ?)?"
_SURE, _WEAK = (
    re.compile(f"{_LINK}(?:(?P<from_>{first})|(?P<to_>{second}))")
    for first, second in ((_FROM_WORDS, _TO_WORDS), (_WEAK_FROM, _WEAK_TO))
)


class Sided(NamedTuple):
    """A header as the end that it names, which is "" for neither, and its other words."""

    end: str
    rest: str
    is_sure: bool = False
    is_first: bool = False


@lru_cache(maxsize=4096)
def split_end(header: str) -> Sided:
    """`Heure d'enlèvement` as FROM and `heure`."""
    text = unaccented(plain(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", header)))
    if found := _SURE.search(text) or _WEAK.search(text):
        rest = re.sub(r"[(\[【]\s*[)\]】]", "", f"{text[: found.start()]} {text[found.end() :]}")
        return Sided(found.lastgroup or "", rest.strip(), found.re is _SURE, found.start() == 0)
    return Sided("", header)


def without_end(field: str) -> str:
    """`from_window` as `window`."""
    return field.removeprefix(FROM).removeprefix(TO)
