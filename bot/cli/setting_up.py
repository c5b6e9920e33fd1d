"""The first steps: a plan, and Slack's manifest."""

from typing import Annotated

import tzlocal
from typer import Option, Typer

from bot.cli.options import Lang, terminal
from bot.slack.manifest import manifest
from domain.plan.parsing import build_plan, starter_plan
from domain.text import _, labelled

app = Typer()


@app.command()
def init(
    timezone: Annotated[str, Option(help="Such as Asia/Tehran; default: this machine's.")] = "",
    languages: Annotated[str, Option(help="With commas, the main one first.")] = "en,he,fa,ja",
    profile: Annotated[
        str, Option(help="headquarters, county or hospital; asked if left out.")
    ] = "",
) -> None:
    """Write a short, commented plan into the data folder."""
    zone = timezone or tzlocal.get_localzone_name() or "UTC"
    own = {"timezone": zone, "languages": languages.replace(",", " ").split()}
    plan = build_plan({**own, "profile": profile or terminal().choose_profile()})
    terminal().write_plan(starter_plan(plan))
    terminal().say([labelled(_("Time zone"), zone)])


@app.command("slack-manifest")
def slack_manifest(
    command: Annotated[str, Option(help="The slash command; default: SLACK_COMMAND or /ops.")] = "",
    lang: Lang = None,
) -> None:
    """Print the manifest from which to create the Slack app."""
    terminal().speak(lang)
    print(manifest(command or terminal().settings.slack_command, terminal().writer))
