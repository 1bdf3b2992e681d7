"""Flags that the planner's commands share. Each decorator hands its flags to the command as one object."""

import dataclasses
import functools
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from haiso.cli.aspirations import Levels, Percent
from haiso.cli.places import Places
from haiso.cli.private import Jobs, private_jobs
from haiso.cli.settings_file import SettingsFile
from haiso.cli.source import Source
from haiso.formats import SheetSettings
from haiso.formats.driver_rules import PRESETS
from haiso.formats.times import parse_duration
from haiso.formats.vrplib.families import ROUNDINGS
from haiso.v1.plan_pb2 import Options
from solver_core.aspirations import Measure

if TYPE_CHECKING:
    from haiso.client import Client

__all__ = ["Connection", "connection_options", "problem_options", "search_options"]

Command = Callable[..., Any]
Decorator = Callable[[Command], Command]

LEVELS_HELP = (
    "LEVELS: 12 is at most 12, 8..12 a range, 8.. at least 8. A colon adds the limit at which satisfaction has fallen "
    "to 0, as in 75min:2h or 6:8..12:15."
)
_FILE = click.Path(path_type=Path, allow_dash=True)


def bundle(name: str, build: Callable[..., object], *parameters: click.Parameter) -> Decorator:
    """Adds parameters to a command, which gets `build(**their values)` as the argument `name`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def bundled(*arguments: Any, **flags: Any) -> Any:
            names = [str(parameter.name) for parameter in parameters if parameter.expose_value]
            built = build(**{each: flags.pop(each) for each in names})
            return command(*arguments, **flags, **{name: built})

        bundled.__dict__["__click_params__"] = [*getattr(command, "__click_params__", ()), *reversed(parameters)]
        return bundled

    return decorate


def option(*names: str, **settings: Any) -> click.Option:
    """A flag for `bundle`."""
    return click.Option(names, **settings)


def _source(file: Path, rounding: str | None, encoding: str | None, osrm: str | None, **flags: Any) -> Source:
    sheet = SheetSettings(**{field.name: flags[field.name] for field in dataclasses.fields(SheetSettings)})
    aspirations = {measure.value: flags[measure] for measure in Measure if flags.get(measure) is not None}
    places = Places(flags["geocoder"], flags["geocoder_rate"], flags["save_places"])
    return Source(file, sheet, rounding, encoding, osrm, aspirations, flags["spend"], places)


problem_options = bundle(
    "source",
    _source,
    click.Argument(["file"], type=_FILE),
    SettingsFile(),
    option("--depot", metavar="LAT,LON", help="Sheets: where the vehicles start and end, or that row's id or address."),
    option("--vehicles", type=click.IntRange(1, 5000), metavar="N", help="Sheets: how many vehicles there are."),
    option("--capacity", multiple=True, metavar="UNIT=N", help="Sheets: what each carries, as kg=2000. Repeatable."),
    option("--shift", metavar="FROM-TO", help="Sheets: their working hours, as 08:00-18:00."),
    option(
        "--break",
        "breaks",
        multiple=True,
        metavar="FROM-TO=TIME",
        help="Sheets: a break that starts in that span, as 11:30-13:30=45min. Repeatable.",
    ),
    option("--skills", metavar="A,B", help="Sheets: what every vehicle offers."),
    option("--fleet", type=_FILE, metavar="FILE", help="Sheets: a second sheet, with a row for each kind of vehicle."),
    option("--speed", type=float, metavar="KMH", help="Sheets: the speed for estimated travel. Default 40."),
    option("--sheet", metavar="NAME", help="Sheets: the worksheet that holds the stops."),
    option("--column", multiple=True, metavar="FIELD=HEADER", help="Sheets: read a column as a field. Repeatable."),
    option("--decimal", type=click.Choice(["point", "comma"]), help="Sheets: the decimal mark, where it is unclear."),
    option("--places", type=_FILE, metavar="FILE", help="Sheets: known places, for rows that have no coordinates."),
    option(
        "--like",
        type=_FILE,
        metavar="PLAN",
        help="An earlier day's drivers' lists: each stop prefers the vehicle that it had. Implies --spend 5%.",
    ),
    option("--match", metavar="COLUMN", help="Pair rows with --places and --like by this column alone."),
    option(
        "--geocoder",
        metavar="URL",
        envvar="HAISO_GEOCODER",
        show_envvar=True,
        help="Sheets: send the addresses that remain to this Nominatim server.",
    ),
    option(
        "--geocoder-rate",
        type=float,
        default=1.0,
        metavar="N",
        envvar="HAISO_GEOCODER_RATE",
        show_envvar=True,
        help="Requests a second. Default 1.",
    ),
    option("--within-km", type=float, metavar="KM", help="Believe the geocoder this far from a depot. Default 150."),
    option(
        "--save-places",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help="Sheets: keep positions in this CSV file, and use those that it has.",
    ),
    option("--skip-unplaced/--no-skip-unplaced", help="Sheets: plan the rows with a position, and list the others."),
    option("--time-zone", metavar="ZONE", help="The local zone, for Unix times and times with an offset."),
    option("--encoding", metavar="NAME", help="The file's encoding, where it is not detected."),
    option("--round", "rounding", type=click.Choice(list(ROUNDINGS)), help="VRPLIB: override the family's rounding."),
    option("--osrm", metavar="URL", help="Take road times from this OSRM server."),
    option(
        "--driver-rules",
        type=click.Choice(list(PRESETS), case_sensitive=False),
        help="Give every vehicle that law's rests and limits for one day.",
    ),
    option(
        "--traffic",
        multiple=True,
        metavar="FROM-TO=FACTOR",
        help="Each day in these hours, driving takes so many times as long, as 07:00-09:30=1.5. Repeatable.",
    ),
    *(option(each.spec.flag, each.value, type=Levels(each.spec.unit), help=each.spec.help) for each in Measure),
    option("--spend", type=Percent(), help="The most that the aspirations may add to the cost, such as 5%."),
)


def _time_limit(text: str) -> float:
    try:
        return float(text.removesuffix("s"))
    except ValueError:
        try:
            return parse_duration(text)
        except ValueError as error:
            raise click.BadParameter(f"{text!r} {error}", param_hint="'--time-limit'") from None


def _options(time_limit: str | None, iterations: int | None, seed: int, threads: int, method: str) -> Options:
    if time_limit is not None and iterations is not None:
        raise click.UsageError("Give --time-limit or --iterations, not both.")
    return Options(
        time_limit_s=None if time_limit is None else _time_limit(time_limit),
        iterations=iterations,
        seed=seed,
        threads=threads,
        method=f"METHOD_{method.upper().replace('-', '_')}",
    )


search_options = bundle(
    "options",
    _options,
    option("--time-limit", metavar="SECONDS", help="Such as 10, or 2min. The default grows with size, from 2 to 60."),
    option("--iterations", type=click.IntRange(1, 2**63), metavar="N", help="Stop by moves, for a repeatable plan."),
    option("--seed", type=click.IntRange(0, 2**32 - 1), metavar="N", default=0, help="Seeds the random choices."),
    option("--threads", type=click.IntRange(1, 1024), metavar="N", default=1, help="Chains that search side by side."),
    option("--method", type=click.Choice(["anneal", "paper", "paper-fixed-weights"]), default="anneal"),
)


@dataclass(frozen=True)
class Connection:
    """Which service to call, and as whom."""

    server: str | None
    api_key: str | None = dataclasses.field(repr=False)
    tls: bool
    tls_ca: str | None
    tls_cert: str | None
    tls_key: str | None

    def client(self) -> "Client":
        """A client of --server, or of `haiso up` on this machine."""
        from haiso.client import Client

        keys: dict[str, Any] = {name: value for name, value in vars(self).items() if name != "server" and value}
        return Client(self.server, **keys) if self.server else Client(**keys)

    def client_or_private(
        self, *, osrm_url: str | None = None, threads: int = 1, workers: int = 1
    ) -> AbstractContextManager[Jobs]:
        """A client of --server, or else jobs of this command's own, which end with the block."""
        return self.client() if self.server else private_jobs(osrm_url=osrm_url, threads=threads, workers=workers)


def _variable(flag: str, variable: str, **settings: Any) -> click.Option:
    return option(flag, envvar=f"HAISO_{variable}", show_envvar=True, **settings)


# HAISO_TLS_CERT and HAISO_TLS_KEY are the gateway's own, and may be set in the same shell.
_PEM = click.Path(exists=True, dir_okay=False)
connection_options = bundle(
    "connection",
    Connection,
    _variable("--server", "SERVER", metavar="HOST:PORT", help="A running service; several with commas."),
    _variable("--api-key", "API_KEY", metavar="KEY", help="Your key; the variable keeps it out of process lists."),
    _variable("--tls", "CLIENT_TLS", is_flag=True, help="Use TLS, trusting the public authorities."),
    _variable("--tls-ca", "CLIENT_TLS_CA", type=_PEM, help="Use TLS, trusting this authority."),
    _variable("--tls-cert", "CLIENT_TLS_CERT", type=_PEM, help="Your certificate, for mutual TLS."),
    _variable("--tls-key", "CLIENT_TLS_KEY", type=_PEM, help="Its private key."),
)
