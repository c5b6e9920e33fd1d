"""Slack's text encoding: what it makes of typed text, and what it displays of a bot's."""

import re

TYPED_ADDRESS = re.compile(
    r"(?P<url>https?://[^\s<>|]*[^\s<>|.,;:!?)])|(?P<email>[\w.+-]+@[\w-]+(?:\.[\w-]+)+)",
    re.ASCII,
)
LINK = re.compile(r"<(?P<url>https://[^\s<>|]+)(?:\|(?P<label>[^<>]+))?>")
UNESCAPED = re.compile(r"<[^<>]*>|[<>]|&(?!amp;|lt;|gt;)")
EMPHASIS = re.compile(r"(?<!\w)(?P<mark>[*_~`])(?P<inner>\S(?:.*?\S)??)(?P=mark)(?!\w)")


def escape(text):
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def unescape(text):
    # Not html.unescape: Slack knows these three entities and shows any other as it is.
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def as_delivered(typed):
    """What a bot receives when a person types this."""
    pieces = []
    position = 0
    for match in TYPED_ADDRESS.finditer(typed):
        address = escape(match.group())
        pieces.append(escape(typed[position : match.start()]))
        pieces.append(f"<{address}>" if match["url"] else f"<mailto:{address}|{address}>")
        position = match.end()
    pieces.append(escape(typed[position:]))
    return "".join(pieces)


def as_displayed(mrkdwn):
    text = LINK.sub(lambda link: link["label"] or link["url"], mrkdwn)
    return unescape(EMPHASIS.sub(r"\g<inner>", text))


def unescaped_parts(mrkdwn):
    """Mentions, broadcasts and stray control characters; a well-formed link is allowed."""
    return UNESCAPED.findall(LINK.sub(r"\g<url> \g<label>", mrkdwn))
