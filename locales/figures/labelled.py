"""Splits "dead 12, injured 140" by its labels. Kept for outside programs: see `locales.reports`."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from locales.figures.cardinals import Tokens
from locales.figures.tokens import ARITHMETIC, Noun, Sort, Token, fold_figure, tokenise

LONGEST_MESSAGE = 2000

_NOT_LABELS = (Noun.PEOPLE, Noun.THINGS, Noun.ANYTHING, Noun.OTHER_UNIT, Noun.OTHER_CURRENCY)
_JOINTS = (Sort.COMMA, Sort.AND, Sort.FILLER)


@dataclass(frozen=True)
class Piece:
    label: Noun | None  # None for words that are about none of the figures
    value: str  # folded, without its label


def split_labelled(text: str) -> list[Piece]:
    if len(text) > LONGEST_MESSAGE:
        return [Piece(None, text)]
    pieces = []
    for line in text.splitlines():
        folded = fold_figure(line)
        for clause in _clauses(tokenise(folded)):
            pieces += [_piece(folded, part) for part in _by_label(clause) if part]
    return pieces


def _is_label(token: Token) -> bool:
    return token.sort is Sort.NOUN and token.name not in _NOT_LABELS


def _clauses(tokens: Tokens) -> list[list[Token]]:
    """Splits at commas. A part with no label of its own may be the rest of the one before, as in
    "affected 1, 200" or "disrupted water, power", so it stays with it."""
    parts: list[list[Token]] = [[]]
    for token in tokens:
        if token.sort is Sort.COMMA or token.text == "。":
            parts.append([])
        parts[-1].append(token)
    clauses: list[list[Token]] = []
    for part in parts:
        if clauses and not any(map(_is_label, part)) and _continues(clauses[-1], part):
            clauses[-1] += part
        else:
            clauses.append(part)
    return [_trimmed(clause) for clause in clauses]


def _continues(clause: Tokens, part: Tokens) -> bool:
    has_figure = any(token.sort in (*ARITHMETIC, Sort.VAGUE) for token in part)
    return has_figure or any(token.name == Noun.DISRUPTED for token in clause)


def _by_label(clause: list[Token]) -> Iterator[list[Token]]:
    """With several labels, either each leads its figure or each follows it."""
    labels = [index for index, token in enumerate(clause) if _is_label(token)]
    if len(labels) < 2:
        cuts = []
    elif labels[0] == 0:
        cuts = labels[1:]
    else:
        cuts = [index + 1 for index in labels[:-1]]
    for start, end in pairwise([0, *cuts, len(clause)]):
        yield _trimmed(clause[start:end])


def _trimmed(tokens: list[Token]) -> list[Token]:
    kept = [index for index, token in enumerate(tokens) if token.sort not in _JOINTS]
    return tokens[kept[0] : kept[-1] + 1] if kept else []


def _piece(folded: str, tokens: list[Token]) -> Piece:
    start, end = tokens[0].start, tokens[-1].end
    label = next(filter(_is_label, tokens), None)
    if label is None:
        return Piece(None, folded[start:end])
    before, after = folded[start : label.start].strip(), folded[label.end : end].strip(" :=")
    # A figure on each side of its label must not close up into one number.
    return Piece(Noun(label.name), " : ".join(side for side in (before, after) if side))
