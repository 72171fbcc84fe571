"""The head of a catalogue that we write."""

from babel.messages.pofile import escape

from watertable.outputs.languages.checks import CHECKED_BY
from watertable.outputs.languages.plurals import PluralRule
from watertable.outputs.languages.po import PoFile

_PREAMBLE = (
    "Sentences of the watertable pamphlet. Keep each {placeholder} as it is.",
    "The translations that come with watertable are model-written, and no speaker has checked "
    "them.",
    "Once a speaker has checked every sentence, put their name after X-Checked-By below.",
)


def header_text(code: str, rule: PluralRule, checked_by: str, earlier: PoFile | None) -> str:
    """Keeps the other comments and fields of the file that it replaces."""
    fields = {
        "Project-Id-Version": "watertable",
        "Language": code,
        "MIME-Version": "1.0",
        "Content-Type": "text/plain; charset=utf-8",
        "Content-Transfer-Encoding": "8bit",
        "Plural-Forms": rule.header,
        CHECKED_BY: checked_by,
    }
    lines = [f"{name}: {value}" for name, value in fields.items()]
    comments = list(_PREAMBLE)
    if earlier:
        ours = {"", *map(str.lower, fields)}
        theirs = earlier.header.split("\n")
        lines += [line for line in theirs if line.partition(":")[0].strip().lower() not in ours]
        comments += filter(None, earlier.preamble)
        if (name := earlier.field(CHECKED_BY)) and not checked_by:
            comments.append(f"{name} checked an earlier version of this file.")
    head = "".join(f"# {comment}\n" for comment in dict.fromkeys(comments))
    return head + 'msgid ""\nmsgstr ""\n' + "".join(escape(f"{line}\n") + "\n" for line in lines)
