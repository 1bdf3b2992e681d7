"""The names that people give to columns."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from haiso.formats.numbers import plain
from haiso.formats.times import SECONDS_IN

WEAK = 3  # the rank of a name that often means something else


class Meaning(NamedTuple):
    """The field that a header names. Of two columns for one field, the lower rank is read."""

    field: str
    unit: str
    rank: int


@lru_cache(maxsize=4096)
def key_of(header: str) -> str:
    """A header with no case, accents, spaces or punctuation."""
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", plain(header).replace("#", "no")))
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFC", letters))


def split_brackets(header: str) -> tuple[str, str]:
    """`Weight (kg)` as the keys `weight` and `kg`."""
    bracketed = re.fullmatch(r"(.+?)[(\[【](.*)[)\]】]\W*", plain(header))
    return (key_of(bracketed[1]), key_of(bracketed[2])) if bracketed else (key_of(header), "")


_UNITS = sorted([*SECONDS_IN, "hhmm", "km", "mi", "miles", "deg", "degrees", "dd", "wgs84"], key=len, reverse=True)
_LOAD_SPELLINGS = {
    "kg": "kgs kilo kilos kilogram kilograms キロ キログラム",
    "t": "ton tons tonne tonnes トン",
    "g": "gram grams",
    "lb": "lbs pounds",
    "m3": "cbm 立米",
    "l": "litre litres liter liters リットル",
    "pallets": "pallet plt paletten パレット",
    "cases": "case ケース",
    "boxes": "box 箱",
    "cartons": "carton",
    "crates": "crate",
    "parcels": "parcel",
    "packages": "package pkgs",
    "pieces": "pcs 個 個口",
}
LOAD_UNITS = {name: unit for unit, names in _LOAD_SPELLINGS.items() for name in (unit, *names.split())}
_LABELS = ("id", "name", "type", "skills")


def is_unit(text: str) -> bool:
    """Whether a cell holds nothing but a unit."""
    return key_of(text) in LOAD_UNITS or key_of(text) in _UNITS or "°" in text


def _names_and_units(header: str) -> Iterator[tuple[str, str]]:
    """Each way to read a header as a name and a unit, the likeliest first."""
    key, (stem, bracketed) = key_of(header), split_brackets(header)
    yield key, ""
    yield stem, bracketed
    for unit in filter(key.endswith, _UNITS):
        # The s of "Services" is no unit: a single letter must stand apart.
        if len(unit) > 1 or not re.search(r"[a-z]{2}$|[A-Z]{2}$", header):
            yield key.removesuffix(unit), unit
            yield key.removesuffix(f"in{unit}"), unit
    yield bracketed, ""


class Vocabulary:
    """A sheet's fields. Each has its common names, and after a `/` those that count only when no other is there."""

    def __init__(self, subjects: str, **fields: str) -> None:
        self.fields = list(fields)
        self._subjects = ["", *subjects.split()]
        self._names: dict[str, tuple[str, int]] = {}
        for field, names in fields.items():
            common, _, weak = names.partition("/")
            self._names |= dict.fromkeys(weak.split(), (field, WEAK)) | dict.fromkeys(common.split(), (field, 1))
            self._names[key_of(field)] = (field, 0)

    def meaning(self, header: str) -> Meaning | None:
        """Reads a header as an optional subject, a name and an optional unit: `Customer service time (min)`."""
        stem = split_brackets(header)[0]
        for name, unit in _names_and_units(header):
            for subject in self._subjects:
                if name.startswith(subject) and (found := self._lookup(name.removeprefix(subject))):
                    field, rank = found
                    if not unit or name == stem or field not in _LABELS:
                        return Meaning(field, unit, max(rank, 2) if subject else rank)
        return None

    def _lookup(self, name: str) -> tuple[str, int] | None:
        """A digit in a window's name tells a stop's windows apart: `window2_start` is the field `window_start2`."""
        if name in self._names:
            return self._names[name]
        digits = re.findall(r"\d", name)
        field, rank = self._names.get(re.sub(r"\d", "", name), ("", 0))
        if len(digits) != 1 or not field.startswith("window"):
            return None
        return field + digits[0].replace("1", ""), rank

    def count(self, headers: list[str]) -> int:
        """How many different fields a row would name, were it the header."""
        return len({meaning.field for meaning in map(self.meaning, filter(None, headers)) if meaning})


def _joined(firsts: str, seconds: str) -> str:
    return " ".join(first + second for first in firsts.split() for second in seconds.split()) + " "


_LAT = "lat latitude latitud breitengrad breite 緯度 北緯 "
_LON = "lon lng long longitude longitud langengrad laengengrad 経度 東経 "
_POSITION = "latlon latlng latlong latitudelongitude coordinates coords gps wkt 緯度経度 座標 "
_START, _END = "start starttime from begin open opens earliest early", "end endtime to until close closes latest late"
_WINDOW, _JAPANESE_WINDOW = (
    "window timewindow tw time slot",
    "指定 時間指定 指定時間 指定時刻 納品 配送 配達 受付 希望 時間帯 時間枠",
)
_SKILLS = "skill requiredskills requiredskill requirements requires スキル 必要スキル 技能 装備"

STOPS = Vocabulary(
    "stop customer client store shop order delivery site location job destination dest dropoff geo gps "
    "店舗 配送先 配達先 納品先 届け先 お届け先 顧客 得意先 取引先 注文 伝票 地点",
    id="code ref reference コード cd / no nr num number 番号 店番",
    name="名 名称 名前 店名 氏名 会社名 nom nombre / label title company customer client store shop site stop "
    "recipient kunde 店舗 配送先 配達先 納品先 届け先 お届け先 顧客 得意先",
    type="kind 種別 区分",
    lat=_LAT,
    lon=_LON,
    coordinates=_POSITION,
    service="servicetime serviceduration dwell dwelltime unloading unloadingtime unloadtime stoptime stopduration "
    "timeonsite onsite handlingtime 作業 作業時間 滞在 滞在時間 荷降ろし時間 荷下ろし時間 荷卸し時間 荷卸時間 荷役時間 "
    "サービス時間 停車時間 / duration 所要時間",
    window_start=_joined(_WINDOW, _START)
    + _joined(_JAPANESE_WINDOW, "開始 開始時刻 開始時間 from 自")
    + "starttime openfrom opentime openingtime earliest earliesttime earliestarrival readytime notbefore "
    "開始時刻 開始時間 / start from open opens opening ready after von 開始 開店時間",
    window_end=_joined(_WINDOW, _END)
    + _joined(_JAPANESE_WINDOW, "終了 終了時刻 終了時間 to 至")
    + "endtime opento openuntil closetime closingtime latest latesttime latestarrival duetime deadline notafter "
    "終了時刻 終了時間 / end to until close closes closing due duedate before bis 終了 閉店時間",
    window="windows timewindow timewindows tw timeslot slot 時間指定 指定時間 指定時間帯 時間帯 時間枠 "
    "配達時間帯 配送時間帯 希望時間帯 / openinghours 営業時間",
    skills=_SKILLS,
    release="releasetime 出荷可能時刻",
    skip_cost="skipprice prize",
)

FLEET = Vocabulary(
    "vehicle truck van fleet 車両 車輌 トラック",
    id="code plate コード ナンバー 号車 / name type no number vehicle truck van driver 名 名称 番号 車種 車両",
    count="vehicles trucks quantity qty numberofvehicles 台数",
    start_lat=_joined("start depot home 出発 出発地 拠点", _LAT) + "/ " + _LAT,
    start_lon=_joined("start depot home 出発 出発地 拠点", _LON) + "/ " + _LON,
    end_lat=_joined("end return 到着 到着地 帰着", _LAT),
    end_lon=_joined("end return 到着 到着地 帰着", _LON),
    depot="startdepot base 拠点 デポ 出発地",
    shift_start=_joined("shift work tw", _START)
    + "starttime 勤務開始 稼働開始 出発時刻 始業 開始時刻 / start from 開始",
    shift_end=_joined("shift work tw", _END) + "endtime 勤務終了 稼働終了 帰着時刻 終業 終了時刻 / end to until 終了",
    shift="workinghours 勤務時間 稼働時間 シフト",
    skills=_SKILLS + " equipment",
    max_stops="最大件数",
    max_duration="maxtime 最大稼働時間",
    max_distance="最大距離 最大走行距離",
    break_start="breakfrom breakearliest 休憩開始",
    break_end="breakto breaklatest 休憩終了",
    break_duration="break breaktime 休憩 休憩時間",
    reload="reloadtime reloadduration 積込時間",
    max_trips="最大便数",
    cost_fixed="fixedcost 固定費",
    cost_per_hour="perhour hourlycost 時間単価",
    cost_per_km="perkm 距離単価",
)
