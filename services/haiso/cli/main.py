"""The entry point: finds a command, and turns errors into messages and exit statuses."""

import importlib
import io
import sys
from typing import Any

import click

from haiso.cli.messages import say
from haiso.errors import HaisoError, InvalidInputError

__all__ = ["main"]

# Each command's module and summary. The help is listed here so that showing it imports none of them.
_COMMANDS = {
    "Plan": {
        "init": ("init", "Write starter sheets."),
        "solve": ("solve", "Plan routes for a file of stops."),
        "replan": ("replan", "Plan the rest of a day that is under way."),
        "evaluate": ("evaluate", "Score your own routes."),
        "tradeoff": ("tradeoff", "Show what each level of an aspiration costs."),
        "convert": ("convert", "Print any input as problem JSON."),
    },
    "Use a running service": {
        "submit": ("jobs", "Queue a job and print its id."),
        "watch": ("jobs", "Follow a job to its end."),
        "get": ("jobs", "Show a job's plan, or its best so far."),
        "cancel": ("jobs", "Stop a job, keeping its best plan."),
        "delete": ("jobs", "Remove an ended job."),
        "jobs": ("jobs", "List your jobs."),
    },
    "Run a service": {
        "up": ("up", "Run a broker, a gateway and workers on this machine."),
        "gateway": ("gateway", "Run one gateway."),
        "worker": ("worker", "Run one worker."),
    },
}
_MODULES = {name: module for section in _COMMANDS.values() for name, (module, _) in section.items()}


class _Haiso(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULES)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULES:
            return None
        command: click.Command = getattr(importlib.import_module(f"haiso.cli.{_MODULES[cmd_name]}"), cmd_name)
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, section in _COMMANDS.items():
            with formatter.section(title):
                formatter.write_dl([(name.ljust(8), summary) for name, (_, summary) in section.items()])

    def invoke(self, ctx: click.Context) -> Any:
        """Click itself ends quietly on a broken pipe or Ctrl-C, with status 1, and on a wrong flag with 2."""
        _never_fail_on_a_character()
        try:
            result = super().invoke(ctx)
            sys.stdout.flush()
            return result
        except InvalidInputError as error:
            for fault in error.faults:
                say("error", str(fault))
            ctx.exit(2)
        except BrokenPipeError:
            raise
        except (HaisoError, OSError) as error:
            say("error", str(error))
            ctx.exit(1)


def _never_fail_on_a_character() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")


@click.group("haiso", cls=_Haiso, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 120})
@click.version_option(package_name="haiso", message="haiso %(version)s")
def main() -> None:
    """Delivery planning from aspirations: say what is good enough, and get routes to drive."""
