"""The report's list of drivers, with a card for each stop. It is plain HTML, so it needs no script.

It holds both languages, and the style shows the document's.
"""

from collections.abc import Iterable, Iterator, Mapping
from html import escape
from urllib.parse import quote

from haiso.report.contacts import phone_numbers
from haiso.report.handouts import Handout, Handouts, Line
from haiso.report.itinerary import Schedule
from haiso.report.words import Words
from haiso.v1.plan_pb2 import Plan
from haiso.v1.problem_pb2 import Problem

# Phones of every make open this in a map; only Android knows `geo:`.
_MAP_LINK = "https://www.google.com/maps/search/?api=1&query="
_LANGUAGES = Words("en"), Words("ja")


def cards(problem: Problem, plan: Plan, schedule: Schedule) -> str:
    """The markup, in which every name is escaped."""
    english, japanese = (Handouts(problem, plan, schedule, words) for words in _LANGUAGES)
    drivers = [_driver(english.of(each), japanese.of(each)) for each in schedule.itineraries]
    prompt = t("Choose your vehicle") if drivers else t("No vehicle is used.")
    return "\n".join(
        [
            f'<p class="which-day">{_both(english.day, japanese.day)}</p><p class="prompt">{prompt}</p>',
            *drivers,
            f'<noscript><p class="hint">{t("The map and the timeline need JavaScript.")}</p></noscript>',
        ]
    )


def t(english: str, **values: object) -> str:
    """A text of the catalogue, as markup in both languages."""
    return _both(*(words(english, **values) for words in _LANGUAGES))


def _both(english: str, japanese: str) -> str:
    if english == japanese:
        return escape(english)
    return f'<span lang="en">{escape(english)}</span><span lang="ja">{escape(japanese)}</span>'


def _paragraphs(kind: str, english: Iterable[str], japanese: Iterable[str]) -> str:
    pairs = zip(english, japanese, strict=True)
    return "".join(f'<p class="{kind}">{_both(*pair)}</p>' for pair in pairs if any(pair))


def _driver(english: Handout, japanese: Handout) -> str:
    itinerary = english.itinerary
    key = escape(f"{itinerary.route.copy} {itinerary.route.vehicle}")  # as `keyOf` in view.js
    lines = "\n".join(map(_card, english.lines, japanese.lines))
    return (
        f'<details data-key="{key}" style="--route: {itinerary.colour}"><summary><b>{escape(itinerary.label)}</b>'
        f'<span class="back">{t("All drivers")}</span><small>{_both(english.facts, japanese.facts)}</small></summary>'
        f"{_paragraphs('alert', english.alerts, japanese.alerts)}<ol>{lines}</ol></details>"
    )


def _card(line: Line, japanese: Line) -> str:
    mark = "✓" if line.is_done else line.number
    phones = {dialled: written for written, dialled in phone_numbers(line.attributes)}
    notes = {name: text for name, text in line.attributes.items() if text not in phones.values()}
    links = "".join(_links(line, phones))
    parts = [
        f"<h3>{f'<b>{mark}</b>' if mark else ''}<span>{_both(line.title, japanese.title)}",
        f"<small>{escape(line.id)}</small>" if line.id else "",
        f"</span><time>{_both(_hours(line), _hours(japanese))}</time></h3>",
        _paragraphs("alert", line.alerts, japanese.alerts),
        _paragraphs("address", [line.address], [line.address]),
        f"<p><i>{t('Window')}</i> {_both(line.window, japanese.window)}</p>" if line.window else "",
        _paragraphs("task", [*line.goods, *line.remarks], [*japanese.goods, *japanese.remarks]),
        *(f"<p><i>{escape(name)}</i> {escape(text)}</p>" for name, text in notes.items()),
        f"<nav>{links}</nav>" if links else "",
    ]
    kind = ("call" if line.number else "between") + " behind" * line.is_done
    return f'<li class="{kind}">{"".join(parts)}</li>'


def _hours(line: Line) -> str:
    """It may wrap at the dash, but not between a day and its time."""
    return "–".join(dict.fromkeys(filter(None, [line.arrive, line.leave]))).replace(" ", "\N{NO-BREAK SPACE}")


def _links(line: Line, phones: Mapping[str, str]) -> Iterator[str]:
    place = line.location
    query = f"{place.lat:.6f},{place.lon:.6f}" if place and place.HasField("lat") else quote(line.address)
    if query:
        yield f'<a href="{escape(_MAP_LINK + query)}" target="_blank" rel="noreferrer">{t("Map")}</a>'
    for dialled, written in phones.items():
        yield f'<a href="tel:{dialled}">{t("Call {number}", number=written)}</a>'
