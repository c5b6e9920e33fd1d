"""Where each command is, and its line in the help, so that only the one in use need be loaded."""

from collections.abc import Collection
from importlib import import_module

from typer import Typer

MODULES = {
    "setting_up": {
        "init": "Write a short, commented plan into the data folder.",
        "slack-manifest": "Print the manifest from which to create the Slack app.",
    },
    "planning": {"plan": "The plan, in plan.toml."},
    "access": {
        "invite": "Print an expiring invitation, with its bare code on the last line.",
        "signin": "Print a single-use link to the board and the browser chat, bare on the last "
        "line.",
        "wall": "Print a read-only link to the board, bare on the last line.",
        "keys": "API keys and the wall's links.",
    },
    "classifying": {
        "classify": "Give an incident's level and why, or each row's in a table. A bare loss is "
        "in dollars.",
    },
    "exporting": {
        "export": "Export the items, the journal, or the inputs that failed.",
        "calendar": "Export the rota and the meetings as iCalendar.",
    },
    "registers": {
        "roster": "The contact directory.",
        "sites": "The register of sites and their panic buttons.",
    },
    "alerting": {
        "cap": "Export the latest CAP 1.2 message about an incident that was declared or "
        "announced.",
        "feed": "Hazard feeds and CAP files.",
    },
    "keeping": {
        "backup": "Write a consistent, checked copy of the data and the plan. The service may be "
        "running.",
        "restore": "Put a backup into an empty data folder, or an empty PostgreSQL database.",
        "move-to-postgres": "Copy the data folder's SQLite database to OPSROOM_DATABASE_URL. "
        "Stop the service first.",
        "erase": "Erase the contact details and private chats of somebody who has been removed.",
    },
    "doctor": {
        "doctor": "Check tokens, scopes, rooms, people, the rota, the disk and backups. Exits 1 "
        "on a problem.",
    },
}
NAMES = [name for commands in MODULES.values() for name in commands]
LONG_READS = ("export", "calendar", "backup")


def add_commands(app: Typer, wanted: Collection[str]) -> None:
    """Those that are not wanted are only listed."""
    for module, commands in MODULES.items():
        if commands.keys() & wanted:
            app.add_typer(import_module(f"bot.cli.{module}").app)
            continue
        for name, summary in commands.items():
            app.command(name, help=summary)(lambda: None)
