"""Every marked message has a Ukrainian translation with the same placeholders, and none is left over."""

import ast
import string
from pathlib import Path

import jinja2
import pytest

from reference_solver.translation import Catalogue, read_po, use_language

ROOT = Path(__file__).parents[1]
PACKAGES = ["examadmin", "reference_solver"]


def marked_in_python(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in {"_", "N_", "pgettext"}:
            yield [getattr(argument, "value", None) for argument in node.args]


def marked_in_page(path):
    page = jinja2.Environment(extensions=["jinja2.ext.i18n"]).parse(path.read_text("utf-8"))
    for call in page.find_all(jinja2.nodes.Call):
        if getattr(call.node, "name", "") in {"_", "pgettext"}:
            yield [getattr(argument, "value", None) for argument in call.args]


def marked_messages(package):
    found = {}
    for pattern, marked in (("*.py", marked_in_python), ("*.html", marked_in_page)):
        for path in (ROOT / package).rglob(pattern):
            for texts in marked(path):
                if all(isinstance(text, str) for text in texts):
                    found[("", *texts)[-2:]] = path.relative_to(ROOT)
    return found


def translations(package):
    for path in sorted((ROOT / package / "locale" / "uk").glob("*.po")):
        yield from ((path.name, key, text) for key, text in read_po(path).items() if key[1])


def placeholders(text):
    return {name for _text, name, _format, _conversion in string.Formatter().parse(text) if name}


@pytest.mark.parametrize("package", PACKAGES)
def test_every_message_is_translated(package):
    translated = {key for _file, key, text in translations(package) if text}
    missing = [
        f"{path}: {key[1]!r}" for key, path in marked_messages(package).items() if key not in translated
    ]
    assert not missing, "\n".join(missing)


@pytest.mark.parametrize("package", PACKAGES)
def test_no_translation_is_unused(package):
    marked = marked_messages(package)
    unused = [f"{file}: {key[1]!r}" for file, key, _text in translations(package) if key not in marked]
    assert not unused, "\n".join(unused)


@pytest.mark.parametrize("package", PACKAGES)
def test_translations_keep_their_placeholders_and_agree_across_files(package):
    first, faults = {}, []
    for file, key, text in translations(package):
        if placeholders(text) != placeholders(key[1]):
            faults.append(f"{file}: placeholders of {key[1]!r}")
        if first.setdefault(key, (file, text))[1] != text:
            faults.append(f"{file}: {key[1]!r} is {text!r} here, and differs in {first[key]}")
    assert not faults, "\n".join(faults)


def test_catalogue_reads_contexts_escapes_and_continued_lines(tmp_path):
    (tmp_path / "uk").mkdir()
    (tmp_path / "uk" / "sample.po").write_text(
        'msgid "Mark"\nmsgstr "Оцінка"\n\n'
        'msgctxt "verb"\nmsgid "Mark"\nmsgstr "Оцінити"\n\n'
        'msgid ""\n"A \\"long\\" "\n"line\\n"\nmsgstr "Довгий "\n"рядок\\n"',
        "utf-8",
    )
    catalogue = Catalogue(tmp_path)
    assert catalogue.gettext("Mark") == "Mark"
    with use_language("uk"):
        assert catalogue.gettext("Mark") == "Оцінка"
        assert catalogue.pgettext("verb", "Mark") == "Оцінити"
        assert catalogue.gettext('A "long" line\n') == "Довгий рядок\n"
