"""Letting people and systems in: invitations, sign-in links, the wall's link and API keys."""

from functools import partial
from typing import Annotated

from typer import Argument, Option, Typer

from bot.cli.common import in_one_turn
from bot.cli.options import Lang, terminal
from domain.messages import Line
from domain.people.access_keys import SCOPES
from domain.people.members import Role
from handlers.core.context import Turn
from handlers.core.naming import named_person
from handlers.people import access_keys, invitations
from locales.arguments import Arguments

app = Typer()
keys_app = Typer(help="API keys and the wall's links.", no_args_is_help=True)
app.add_typer(keys_app, name="keys")


@app.command()
def invite(
    role: Annotated[list[str], Option(help=", ".join(Role))],
    desk: Annotated[list[str] | None, Option(help="The key of a desk or a forum.")] = None,
    uses: Annotated[int, Option(help="How many people can join with it.")] = 1,
    lang: Lang = None,
) -> None:
    """Print an expiring invitation, with its bare code on the last line."""

    async def issue(turn: Turn) -> list[Line]:
        roles, groups = invitations.read_standing(turn.plan, " ".join(role + (desk or [])))
        issued = await invitations.issue(turn, None, roles=roles, groups=groups, uses=uses)
        return invitations.instructions(turn.plan, issued)

    terminal().speak(lang)
    terminal().say(in_one_turn(issue, may_create=True))


@app.command()
def signin(
    person: Annotated[str, Argument(help="P-2, or a one-word name; default: an admin.")] = "",
    lang: Lang = None,
) -> None:
    """Print a single-use link to the board and the browser chat, bare on the last line."""

    async def issue(turn: Turn) -> list[Line]:
        if person:
            named = await named_person(turn, Arguments(person), "signin P-2")
            return await access_keys.sign_in_link(turn, named, None)
        admins = await turn.store.people.with_role(Role.ADMIN)
        if admins:
            return await access_keys.sign_in_link(turn, admins[0], None)
        return await invitations.first_step(turn, with_link=True)

    terminal().speak(lang)
    terminal().say(in_one_turn(issue, may_create=True))


@app.command()
def wall(
    name: Annotated[str, Argument(help="To tell it from others.")] = "", lang: Lang = None
) -> None:
    """Print a read-only link to the board, bare on the last line."""
    terminal().speak(lang)
    terminal().say(in_one_turn(lambda turn: access_keys.wall_link(turn, name, None)))


@keys_app.command("new")
def new_key(
    name: str, scope: Annotated[list[str], Option(help=", ".join(SCOPES))], lang: Lang = None
) -> None:
    """Print a new API key, bare on the last line."""
    terminal().speak(lang)
    issue = partial(access_keys.new_key, name=name, scopes=" ".join(scope), owner=None)
    terminal().say(in_one_turn(issue, may_create=True))


@keys_app.command("list")
def list_keys(lang: Lang = None) -> None:
    """List the keys and the wall's links."""
    terminal().speak(lang)
    terminal().say(in_one_turn(access_keys.listing))


@keys_app.command("revoke")
def revoke_key(ref: str, lang: Lang = None) -> None:
    """End a key or a wall's link, such as KEY-1."""
    terminal().speak(lang)
    terminal().say([in_one_turn(lambda turn: access_keys.revoke(turn, ref, None))])
