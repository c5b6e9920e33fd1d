"""What `opsroom doctor` finds."""

from dataclasses import dataclass

from domain.text import Text, _, typed


@dataclass(frozen=True)
class Finding:
    subject: Text
    problem: Text | None = None  # None where all is well
    remedy: Text | None = None
    advice: Text | None = None  # worth doing, though nothing is known to be wrong

    @classmethod
    def of_room(cls, subject: Text, room: str, can_post: bool) -> "Finding":
        remedy = _(
            "Add the bot back, or send {command} in a new chat.", command=typed(f"bind {room}")
        )
        return cls(subject) if can_post else cls(subject, _("The bot cannot post there."), remedy)
