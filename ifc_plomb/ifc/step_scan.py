"""Find records in STEP text without parsing it, passing over strings and comments.

Here and in the other STEP patterns, a loop is written `(?:a|b|)*+`. Being possessive, it needs no memory
however long the file; without the empty branch, Python before 3.11.5 ends it at the wrong place.
"""

import re
from collections.abc import Collection, Iterator

_TAIL_BYTES = 64 * 1024
_STRING_OR_COMMENT = rb"'[^']*+'|/\*.*?\*/"
_GAP = rb"(?:\s++|/\*.*?\*/|)*+"
_TRAILER = re.compile(
    rb"ENDSEC\s*;" + _GAP + rb"END-ISO-10303-21\s*;(?:[\s\0\x1a]++|/\*.*?\*/|)*+\Z", re.DOTALL | re.IGNORECASE
)
_PUNCTUATION = re.compile(_STRING_OR_COMMENT + rb"|[(),]", re.DOTALL)
_SKIPPED = re.compile(_STRING_OR_COMMENT + rb"|(/\*.*)", re.DOTALL)
_MAX_BRACKET_DEPTH = 16
_ALL_BUT_PUNCTUATION = bytes(set(range(256)) - set(b"'()=;"))


def _sound_records() -> re.Pattern[bytes]:
    flat = rb"[^'();/]++|" + _STRING_OR_COMMENT + rb"|/(?!\*)"
    nested = rb"(?:" + flat + rb"|)*+"
    for _ in range(_MAX_BRACKET_DEPTH):
        nested = rb"(?:" + flat + rb"|\(" + nested + rb"\)|)*+"
    return re.compile(rb"(?:" + nested + rb";\s*+|)*+", re.DOTALL)


_SOUND_RECORDS = _sound_records()


def end_of_data(text: bytes) -> int | None:
    """Where new records go, or None if the text lacks its trailer."""
    trailer = _TRAILER.search(text, max(0, len(text) - _TAIL_BYTES))
    return trailer.start() if trailer else None


def count_records(text: bytes) -> int | None:
    """None if a record leaves a quote, a bracket or a comment open, or nests its brackets too deep.

    IfcOpenShell lets such a record swallow the next ones, or overflows its stack on it.
    """
    outline = _outline(text)
    # A large file has few distinct patterns of brackets.
    patterns = b";".join(set(outline.split(b";"))) + b";"
    return outline.count(b"=") if _SOUND_RECORDS.fullmatch(patterns) else None


def first_broken_record(text: bytes) -> int:
    """Where the record starts for which `count_records` gave None."""
    sound = _SOUND_RECORDS.match(text)
    return sound.end() if sound else 0


def without_comments(text: bytes) -> bytes:
    """A comment that is left open becomes an open bracket."""
    last_comment, at = text.rfind(b"/*"), 0
    if last_comment < 0:
        return text
    view = memoryview(text)
    kept: list[bytes | memoryview] = []
    # The last comment is most often in the header.
    for skipped in _SKIPPED.finditer(text):
        if not skipped[0].startswith(b"'"):
            kept += view[at : skipped.start()], b"(" if skipped.lastindex else b""
            at = skipped.end()
        if skipped.end() > last_comment:
            break
    return b"".join([*kept, view[at:]])


def _outline(text: bytes) -> bytes:
    """The brackets, equals signs and semicolons outside strings and comments; an open one adds a bracket."""
    punctuation = without_comments(text).translate(None, _ALL_BUT_PUNCTUATION)
    pieces = punctuation.replace(b"''", b"").split(b"'")
    return b"".join(pieces[::2]) + (b"" if len(pieces) % 2 else b"(")


def find_records(text: bytes, ifc_classes: Collection[str]) -> Iterator[tuple[int, int, int]]:
    """The number, start and end of each record of these classes, with the line end that follows it."""
    body = rb"(?:[^';/]++|" + _STRING_OR_COMMENT + rb"|/|)*+;"
    classes = "|".join(re.escape(name.upper()) for name in sorted(ifc_classes)).encode()
    wanted = _GAP + rb"=" + _GAP + rb"(?i:" + classes + rb")\b"
    # Other records are skipped inside the pattern, which is ten times quicker than a loop over them.
    skipped = rb"(?:" + _GAP + rb"(?!#\d++" + wanted + rb")" + body + rb"|)*+"
    record = re.compile(skipped + _GAP + rb"(#(\d++)" + wanted + body + rb"(?:\r?\n)?)", re.DOTALL)
    at = 0
    while found := record.match(text, at):
        at = found.end()
        yield int(found[2]), found.start(1), at


def attribute_spans(record: bytes) -> list[tuple[int, int]]:
    """Where each attribute of a record starts and ends."""
    spans, depth, start = [], 0, 0
    for token in _PUNCTUATION.finditer(record):
        sign = token[0]
        if depth == 1 and sign in (b",", b")"):
            spans.append((start, token.start()))
        depth += (sign == b"(") - (sign == b")")
        if depth == 1 and sign in (b",", b"("):
            start = token.end()
    return spans
