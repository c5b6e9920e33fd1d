"""Runs a command, whether it was typed or pressed. Its role is checked here, and the rest by
its handler."""

import difflib

from domain.messages import Button, Kind, button, compose
from domain.text import Text, _, excerpt, typed
from handlers.core.context import Call
from handlers.core.errands import SetAside
from handlers.core.hooks import AfterFiles, Command, commands_for
from handlers.core.policy import command_rules, sight
from locales.arguments import Arguments, read_ref


async def run(call: Call, name: str, args: str) -> None:
    command = call.procedures.by_key(Command).get(name)
    if command is None:
        await _unknown(call, name, args)
        return
    command_rules.require_role(call.person, command.permission)
    sight.choose_place_of_replies(call, command)
    try:
        await command.run(call, Arguments(args))
    except SetAside as errand:
        if call.event.pressed:  # by then, a typed "1" might mean another message's button
            errand.event = call.event.as_press(f"{name} {args}")
        raise


async def run_with_files(call: Call, name: str, args: str) -> None:
    """For a command that may be a file's caption."""
    await run(call, name, args)
    if call.event.files and not call.event.pressed:
        for each in call.procedures.all(AfterFiles):
            await each.follow(call, name)


def near_miss(call: Call, word: str) -> str | None:
    offered = [command.name for command, _summary in commands_for(call.procedures, call.person)]
    begun = [
        name
        for name in offered
        if len(word) > 2 and (word.startswith(name) or name.startswith(word))
    ]
    return next(
        iter(begun or difflib.get_close_matches(word[:32], offered, n=1, cutoff=0.65)), None
    )


async def buttons_with(call: Call, args: str, commands: dict[str, Text]) -> list[Button]:
    """Buttons that add `args` to their commands. Those may not fit, so they are kept aside."""
    if not args:
        return [button(label, command) for command, label in commands.items()]
    number = await call.keep(call.event.but(text=args))
    return [button(label, f"use {number} run {command}") for command, label in commands.items()]


def no_such(name: str) -> Text:
    unknown = typed(excerpt(name, 32))
    return _("There is no command {name}. See {help}.", name=unknown, help=typed("help"))


async def _unknown(call: Call, name: str, args: str) -> None:
    lines = [no_such(name)]
    buttons: list[Button] = []
    if meant := near_miss(call, name):
        lines.append(_("Did you mean {name}?", name=typed(meant)))
        joined = name.removeprefix(meant) if read_ref(name.removeprefix(meant)) else ""  # /ackHOS-1
        args = f"{joined} {args}".strip()
        buttons = await buttons_with(
            call, args, {meant: typed(f"{meant} {excerpt(args, 24)}".strip())}
        )
    await call.reply(compose(Kind.REFUSAL, *lines, buttons=buttons))
