"""Refusals that many handlers share."""

from collections.abc import Iterable

from domain.text import Refusal, _, excerpt, labelled, listed, typed


def not_a_choice(text: str, choices: Iterable[str] = ()) -> Refusal:
    problem = _("“{text}” is not one of the choices.", text=excerpt(text))
    keys = [str(choice) for choice in choices]
    return Refusal(problem, listed(keys)) if keys else Refusal(problem)


def no_such(ref: str, listing_command: str) -> Refusal:
    command = typed(listing_command)
    return Refusal(_("There is no {ref}. {command} lists them.", ref=ref, command=command))


def say_which(example: str) -> Refusal:
    return Refusal(_("Say which one, like this: {example}", example=typed(example)))


def not_allowed() -> Refusal:
    return Refusal(_("Your role does not allow that."))


def not_a_place() -> Refusal:
    example = "32.0853, 34.7818"
    return Refusal(
        _("Give the latitude and the longitude in degrees, such as {example}.", example=example)
    )


def in_progress(refs: Iterable[str]) -> Refusal:
    problem = _("That would switch off what these still need. Finish them first")
    return Refusal(labelled(problem, listed(refs)))
