"""Help that fits a phone: somebody's everyday commands, and the rest by topic."""

from domain.messages import Button, Kind, Line, button, compose, strong
from domain.refusals import not_a_choice
from domain.text import Text, _, dotted, typed
from handlers.conversation import menu
from handlers.core.context import Call
from handlers.core.hooks import Command, commands_for
from handlers.core.intent import one_of
from locales.arguments import Arguments

ALL, OTHER = "all", "other"
# A command of an outside procedure, which is in none of these, goes under OTHER.
TOPICS: dict[str, tuple[Text, str]] = {
    "items": (_("Problems"), "todo issue open show ack resolve note escalate reopen move search"),
    "incidents": (
        _("Incidents"),
        "news confirm false duplicate incident assess announce declare special total command "
        "checklist end retract",
    ),
    "reports": (
        _("Reports"),
        "action need met harm sitrep dss statement reports review report event missing daily",
    ),
    "shifts": (_("Shifts and meetings"), "oncall rota cover swap handover forum raise"),
    "headquarters": (
        _("Headquarters"),
        "alert picture distribute problems decide decisions lesson lessons debrief relocate moving",
    ),
    "hospital": (
        _("Call-out and alarms"),
        "sos standby callout card holders where triage beds request volunteer standdown units "
        "sites",
    ),
    "people": (
        _("People and rooms"),
        "invite revoke people role deputy remove erase roster bind unbind rooms wall keys",
    ),
    "settings": (_("You and the bot"), "lang name link web ring back cancel help"),
}


def _topic_of(name: str) -> str:
    return next((key for key, (_title, names) in TOPICS.items() if name in names.split()), OTHER)


def _title(topic: str) -> Text:
    return TOPICS[topic][0] if topic in TOPICS else _("More…")


def _lines(offered: list[tuple[Command, Text]]) -> list[Line]:
    return [dotted(typed(command.name), summary) for command, summary in offered]


def _topic_buttons(offered: list[tuple[Command, Text]]) -> list[Button]:
    present = {_topic_of(command.name) for command, _summary in offered}
    return [button(_title(key), f"help {key}") for key in (*TOPICS, OTHER) if key in present]


async def show_help(call: Call, args: Arguments) -> None:
    offered = commands_for(call.procedures, call.person)
    if not args:
        await _show_everyday(call, offered)
        return
    asked = args.peek()
    if asked == ALL:
        await call.say(
            strong(_("Commands")), *_lines(offered), buttons=menu.buttons(call, call.person)
        )
        return
    # Somebody who asks about a command gets its topic.
    is_a_command = any(command.name == asked for command, _summary in offered)
    titles = {key: _title(key) for key in (*TOPICS, OTHER)}
    topic = args.key(titles) or (_topic_of(asked) if is_a_command else None)
    theirs = [each for each in offered if _topic_of(each[0].name) == topic]
    if topic is None or not theirs:
        present = dict.fromkeys(_topic_of(command.name) for command, _summary in offered)
        raise not_a_choice(asked, [*present, ALL])
    await call.say(strong(_title(topic)), *_lines(theirs), buttons=[button(_("Help"), "help")])


async def _show_everyday(call: Call, offered: list[tuple[Command, Text]]) -> None:
    message = compose(
        Kind.REPLY,
        strong(_("You can simply write or speak to me, or tap a button to begin.")),
        *_lines(menu.everyday(call.procedures, call.person.roles)),
        buttons=[
            *_topic_buttons(offered),
            button(_("All commands"), f"help {ALL}"),
            menu.LANGUAGE_BUTTON,
        ],
    )
    await call.reply(message.but(folded=tuple(menu.main_buttons(call, call.person))))


PARTS = (
    Command("help", show_help, _("Show the commands"), private=True, takes=one_of(ALL, *TOPICS)),
)
