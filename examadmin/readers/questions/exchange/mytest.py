"""MyTestX text: # a question, @ its picture, + a right option, - a wrong one."""

from collections.abc import Sequence
from itertools import pairwise

from examadmin.i18n import _
from examadmin.readers.questions.drafts import Draft, TypedOption, add_question
from examadmin.readers.questions.pictures import PictureError, linked_picture
from examadmin.readers.questions.records import Line, Origin, QuestionFile, QuestionList


def is_mytest(lines: Sequence[Line]) -> bool:
    signs = [line.text[:1] for line in lines]
    answered = sum(above == "#" and below in ("+", "-", "@") for above, below in pairwise(signs))
    return "+" in signs and answered > signs.count("#") / 2


def read_mytest(lines: Sequence[Line], origin: Origin) -> QuestionFile:
    target = QuestionList(origin.default_section, origin.place(lines[0].number))
    drafts: list[Draft] = []
    for line in lines:
        sign, text = line.text[:1], " ".join(line.text[1:].split())
        if line.text.startswith("//"):
            continue
        if sign == "#":
            drafts.append(Draft(origin.place(line.number), text=text))
        elif not drafts:
            target.warn(origin.place(line.number), _("This line has no question above it, and is left out."))
            continue
        elif sign in ("+", "-"):
            drafts[-1].options.append(TypedOption(str(len(drafts[-1].options) + 1), text, sign == "+"))
        elif sign == "@":
            try:
                drafts[-1].pictures.append(linked_picture(text, origin.folder))
            except PictureError as error:
                target.warn(origin.place(line.number), str(error))
        else:
            last = drafts[-1].options[-1] if drafts[-1].options else drafts[-1]
            last.text = f"{last.text} {line.text}".strip()
        drafts[-1].pictures += line.pictures
        drafts[-1].losses += line.losses
    for draft in drafts:
        add_question(target, draft)
    return QuestionFile([target])
