"""--settings FILE: flags that are kept in TOML, as defaults which the command line overrides."""

import difflib
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

from haiso.formats.faults import quoted, refusal

__all__ = ["SettingsFile"]

_PLANNING_COMMANDS = ("solve", "replan", "evaluate", "tradeoff", "submit")
# A flag also overrides the settings that say the same thing in another way.
_REPLACES = {
    "time_limit": ("iterations",),
    "iterations": ("time_limit",),
    "vehicles": ("fleet",),
    "fleet": ("vehicles", "capacity", "shift", "breaks"),
}


class SettingsFile(click.Option):
    """One file serves every command: each takes the flags that it has."""

    def __init__(self) -> None:
        text = "Flags for reading and planning, kept in a TOML file. A flag overrides it."
        super().__init__(["--settings"], type=Path, metavar="FILE", is_eager=True, expose_value=False, help=text)

    def handle_parse_result(
        self, ctx: click.Context, opts: Mapping[str, Any], args: list[str]
    ) -> tuple[Any, list[str]]:
        path, args = super().handle_parse_result(ctx, opts, args)
        if isinstance(path, Path):
            replaced = {name for given in opts for name in _REPLACES.get(given, ())}
            ctx.default_map = {name: value for name, value in _defaults(ctx, path).items() if name not in replaced}
        return path, args


def _defaults(ctx: click.Context, path: Path) -> dict[str, Any]:
    own, defaults = _flags(ctx.command), {}
    for key, value in _load(path).items():
        where, flag = f"{path}, {key}", key.removeprefix("--").replace("_", "-")
        if option := own.get(flag):
            defaults[str(option.name)] = typed = _as_typed(option, value, path.parent, where)
            try:
                option.type_cast_value(ctx, typed)
            except click.BadParameter as error:
                raise refusal(where, error.message) from None
        elif flag not in (known := _every_flag(ctx)):
            hint = "".join(f"; did you mean {each}?" for each in difflib.get_close_matches(flag, known, 1))
            table = ". Settings stand at the top of the file, under no heading" if isinstance(value, dict) else ""
            raise refusal(where, f"is not a flag for reading or planning{hint or table}")
    return defaults


def _load(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(path.read_text("utf-8-sig"))
    except OSError as error:
        raise refusal("--settings", f"{path} cannot be read: {error.strerror}") from None
    except UnicodeError:
        raise refusal(str(path), "is not UTF-8 text") from None
    except (ValueError, RecursionError) as error:
        example = 'shift = "08:00-18:00"'
        raise refusal(str(path), f"is not TOML: {error}. Text needs quotes, as in {example}") from None


def _flags(command: click.Command) -> dict[str, click.Option]:
    options = (each for each in command.params if isinstance(each, click.Option) and each.expose_value)
    return {flag.removeprefix("--"): option for option in options for flag in option.opts if flag.startswith("--")}


def _every_flag(ctx: click.Context) -> list[str]:
    group = ctx.find_root().command
    commands = (group.get_command(ctx, name) for name in _PLANNING_COMMANDS if isinstance(group, click.Group))
    return [flag for command in commands if command for flag in _flags(command)]


def _as_typed(option: click.Option, value: object, folder: Path, where: str) -> object:
    """A list repeats a flag, or else is its parts. A table is `KEY=VALUE`. A path is from the file's own folder."""
    if option.is_flag != isinstance(value, bool):
        raise refusal(where, "must be true or false" if option.is_flag else "cannot be true or false")
    if option.is_flag:
        return value
    if isinstance(value, dict) and not option.multiple:
        raise refusal(where, "cannot be a table. Settings stand at the top of the file, under no heading")
    if isinstance(value, dict):
        value = [f"{key}={_text(each, where)}" for key, each in value.items()]
    texts = [_text(each, where) for each in (value if isinstance(value, list) else [value])]
    if isinstance(option.type, click.Path):
        texts = [text if text == "-" else str(folder / Path(text).expanduser()) for text in texts]
    return texts if option.multiple else ",".join(texts)


def _text(value: object, where: str) -> str:
    if isinstance(value, dict | list):
        raise refusal(where, f"{quoted(str(value))} is not a text or a number")
    return str(value)
