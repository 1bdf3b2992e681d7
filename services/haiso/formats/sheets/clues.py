"""What a word in a header suggests, where the header as a whole is not known. Each pattern is of stems.

A clue alone never reads a column: its cells must agree.
"""

import re

from haiso.formats.sheets.ends import split_end
from haiso.formats.sheets.keys import header_words, key_of, words
from haiso.formats.sheets.table import Column, Table

SKILL = re.compile(
    r"skill|qualif|kwalif|competen|habilid|habilit|abilit|\bcert|zertif|equip|require|\bneed(?:s|ed)\b|ausstatt|anforder"
    r"|\btrades\b|fahigkeit|vaardig|requisit|exigence|スキル|資格|技能|装備"
)
LENGTH = re.compile(r"dura[tc]|duree|dauer|duur|length|所要")
TIME = re.compile(r"time\b|\btemp[os]\b|tiempo|zeit|tijd|時間")
VISIT = re.compile(
    r"servi[cz]|\bsvc|visit|stop|job|task|work|\bcall|site|unload|dwell|stay|handling|install|interven|besuch|einsatz"
    r"|arbeit|entlad|aufenthalt|\bhalt|arret|decharg|sur place|parada|aten[dc]|descarga|sosta|作業|訪問|滞在|荷[降卸下]"
)
WINDOW = re.compile(
    r"window|\btw\b|slot|fenster|venster|creneau|plage|ventana|franja|janela|finestra|fascia|tijd|hora|hour|heure|orari"
    r"|time\b|zeit|open|avail|appoint|access|receiv|earliest|latest|時間|指定|受付"
)
SHIFT = re.compile(
    r"shift|work|duty|clock|avail|roster|hours|schicht|arbeit|dienst|einsatz|travail|servi|turno|jornada|勤務|稼働|就業"
)
START = re.compile(r"start|begin|earliest|open|debut|inicio|inizio|anfang|開始|\b(?:from|von|ab|van|desde|in|on)\b")
END = re.compile(r"finish|latest|clos|ende\b|終了|\b(?:ends?|to|until|till|bis|tot|fi[mn]|fine|hasta|out|off)\b")
AXES = {
    "lat": re.compile(r"latitud|lat\d?\b|breite|緯度"),
    "lon": re.compile(r"longitud|(?:lon|lng|\blong)\d?\b|lae?nge|経度"),
}
CODE = re.compile(r"date|room|zip|code|orde[mnr]|ordre|\bseq|aisle|\b(?:id|n[or]|ref|bin|lot|cep|bay)\b|番号")
BASE = re.compile(r"depot|warehouse|garage|vehicle|driver|\b(?:base|home|hub|yard|lager|dc)\b|拠点|倉庫|車庫")
WEIGHT = re.compile(r"weight|\b(?:wg?t|wght|masse?|massa|pesos?|poids)\b|gewicht|重量|重さ|目方")
VOLUME = re.compile(r"volum|\b(?:vol|cube|cubage|cubagem)\b|容積|体積")

# The column tells of the past, of a forecast, or of the opposite.
_NO_RULE = re.compile(
    r"actual|planned|previous|histor|except|exclu|forbid|unavail|avoid|closed|expir|geplant|geschlossen|ferme|cerrado"
    r"|\b(?:eta|last|old|not|non|sans|sin|ohne|nicht|kein|ist|reel|reelle|real|prevue?)\b|^no (?!of\b)"
    r"|実績|予定|前回|不可|禁止|除外|以外"
)
# The time is spent on something else than the stop or the shift.
OTHER_TIME = re.compile(
    r"travel|driv(?:e\b|ing)|transit|trip|route|wait|delay|lead|total|cumul|\bmax|break|lunch|meal|\brest\b|pause"
    r"|charging|over ?time|on ?call|standby|traffic|peak|fahr[tz]|warte|gesamt|trajet|attente|viaje|espera"
    r"|休|移動|走行|待機|残業"
)
# The figure is a bound, a rate, or of something else than the order.
OTHER_AMOUNT = re.compile(
    r"limit|restrict|class|categor|\bband|price|cost|\brate|charge(?:able|d)|factor|priorit|score|volumetri|preis|prix"
    r"|\b(?:max\w*|min\w*|avg|average|per|pro|par|por|each|unit\w*|tare?|tara|empty|vehicle|truck|axle|id|code|type)\b"
    r"|pre[cz][iz]?o|stuck|einzel|制限|上限|最大|単|車両"
)

# Nobody expects these to change a plan, so they get no warning.
_FOR_PEOPLE = words(
    "address street city town zip postcode postalcode phone tel telephone mobile email contact notes note comment "
    "comments remarks instructions driver 住所 所在地 郵便番号 電話 電話番号 担当者 備考 メモ adresse anschrift straße "
    "strasse plz ort telefon bemerkung hinweis fahrer ville codepostal commentaire direccion ciudad telefono notas"
)


def is_for_people(table: Table, column: Column) -> bool:
    """Whether a header is such as `Phone`, or that of a second id or name."""
    meaning = table.vocabulary.meaning(column.name)
    if meaning is not None and meaning.field in ("id", "name"):
        return True
    return key_of(column.header) in _FOR_PEOPLE or key_of(split_end(column.header).rest) in _FOR_PEOPLE


def suggests(column: Column, clue: re.Pattern[str], *, unless: re.Pattern[str] | None = None) -> bool:
    """Whether a header has the clue, and no word that speaks against it."""
    return bool(clue.search(_text(column))) and may_be_a_rule(column, unless=unless)


def may_be_a_rule(column: Column, *, unless: re.Pattern[str] | None = None) -> bool:
    """Whether no word in a header speaks against obeying its column."""
    return not column.chosen and not any(each and each.search(_text(column)) for each in (_NO_RULE, unless))


def _text(column: Column) -> str:
    return " ".join(header_words(column.name))
