"""What a file is, by its first bytes and never by its name. Only these are shown in the page."""

import re

_BEGINNINGS = {
    rb"\xff\xd8\xff": "image/jpeg",
    rb"\x89PNG\r\n\x1a\n": "image/png",
    rb"OggS": "audio/ogg",
    rb"ID3|\xff[\xf2\xf3\xfa\xfb]": "audio/mpeg",
    rb"RIFF.{4}WAVE": "audio/wav",
    rb".{4}ftypM4A": "audio/mp4",
    rb".{4}ftyp(?:iso|mp4|avc1|qt|dash)": "video/mp4",  # a recorder uses these for sound alone too
    rb"\x1a\x45\xdf\xa3": "video/webm",
}


def media_type(content: bytes) -> str | None:
    found = (kind for start, kind in _BEGINNINGS.items() if re.match(start, content, re.DOTALL))
    return next(found, None)
