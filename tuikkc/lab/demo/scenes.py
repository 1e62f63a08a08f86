"""The scenes. No caption knows its outcome: a conversion that goes wrong is shown as wrong."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from tuikkc.ime.key_names import show
from tuikkc.ime.method import InputMethod
from tuikkc.lab.demo.material import CORRECTIONS, ENGLISH, SLIP, Correction, Sentence
from tuikkc.lab.demo.script import (
    CHOOSING,
    CORRECTING,
    READING,
    TYPING,
    Beat,
    Run,
    Script,
    Setup,
    discard,
    first_conversion,
)
from tuikkc.lexicon.align import align
from tuikkc.messages import _
from tuikkc.text.kana import has_kanji
from tuikkc.text.romaji import to_romaji

_DOCUMENTS = Setup(documents=True)


def _wanted(text: str) -> str:
    return _("Wanted: {text}").format(text=text)


def a_name_and_its_source(script: Script) -> Iterator[Beat]:
    found = _name_to_show(script)
    if not found:
        return
    name, keys = found
    script.begin(Setup())
    yield script.say(_("Without documents, the typist wants {name}.").format(name=name.text))
    yield from script.press([*to_romaji(name.reading), "space"])
    without = script.view.preedit
    yield script.say(_wanted(name.text), script.verdict(name.text))

    script.begin(_DOCUMENTS)
    caption = _("Now tuikkc has read {documents}. No word has been registered.")
    yield script.say(caption.format(documents=script.material.name))
    yield from script.press(keys, 4 * TYPING)
    rows = [row.surface for row in script.view.documents]
    row = next(at for at, text in enumerate(rows) if text.startswith(name.text))
    caption = _("After {count} keys, the left pane offers {row}. Tab goes there.")
    yield script.say(caption.format(count=len(keys), row=rows[row]))
    yield from script.press(["tab", *["down"] * row], CHOOSING)
    key = next(key for key, action in script.editor.input.method.hints() if action == "source")
    source = script.view.documents[script.view.selected].source()
    yield from script.press([key])
    yield script.say(
        _("{key} shows the file and sentence that it came from.").format(key=show(key))
    )
    yield Beat(READING)
    yield from script.press(["enter"], CHOOSING)
    finding = _("{keys} gave {row} (without documents: {other})")
    finding = finding.format(keys="".join(keys), row=rows[row], other=without)
    script.findings[_("A name from the documents")] = [finding, source]


def _name_to_show(script: Script) -> tuple[Sentence, list[str]] | None:
    """A term of the sentences, and the keys after which the left pane offers it.

    Terms that are converted wrongly without the documents are tried first.
    """
    with closing(script.open_method(Setup())) as general:
        terms = sorted(
            script.material.terms(),
            key=lambda term: first_conversion(general, to_romaji(term.reading)) == term.text,
        )
    with closing(script.open_method(_DOCUMENTS)) as twin:
        for term in terms:
            if keys := _keys_until_offered(twin, term):
                return term, keys
    return None


def _keys_until_offered(method: InputMethod, term: Sentence) -> list[str]:
    """It stops at a whole kana, and not before the second, so that a viewer sees the link."""
    keys = list(to_romaji(term.reading))
    try:
        for count, key in enumerate(keys, 1):
            view = method.press(key)
            settled = len(view.preedit) >= 2 and not view.preedit[-1].isascii()
            if settled and any(row.surface.startswith(term.text) for row in view.documents):
                return keys[:count]
        return []
    finally:
        discard(method)


def straight_through(script: Script) -> Iterator[Beat]:
    script.begin(Setup())
    captions = (
        _("English words need no mode key: they are found among the keys."),
        _("A slip of the finger need not be deleted. These keys have one."),
    )
    findings = []
    for caption, (keys, wanted) in zip(captions, (ENGLISH, SLIP), strict=True):
        yield script.say(caption, _wanted(wanted))
        yield from script.press(keys, 1.5 * TYPING)
        yield Beat(READING / 2)
        yield from script.press(["space"])
        findings.append(_("{keys} gave {text}").format(keys=keys, text=script.view.preedit))
        yield script.say(_wanted(wanted), script.verdict(wanted))
        yield from script.press(["enter"])
        yield from script.end_line()
    script.findings[_("An English word and a slip")] = findings


def one_correction(script: Script) -> Iterator[Beat]:
    case, before = _correction_to_show(script)
    script.begin(Setup(learning=True))
    yield script.say(_("One correction is enough to learn from."), _wanted(case.taught.text))
    for _sentence, keys in script.rehearse([case.taught], "space", Setup(learning=True)):
        converted = keys.index("space") + 1
        yield from script.press(keys[:converted])
        yield script.say(_wanted(case.taught.text), script.verdict(case.taught.text))
        yield from script.press(keys[converted:], 6 * CORRECTING)
    yield from script.end_line(case.taught.text)

    findings = []
    for sentence, caption in (
        (case.alike, _("Does it reach another form of the word?")),
        (case.unlike, _("Does it leave alone another word with the same reading?")),
    ):
        yield script.say(caption, _wanted(sentence.text))
        yield from script.press([*to_romaji(sentence.reading), "space"])
        old, new = before[sentence], script.view.preedit
        finding = _("{text} is unchanged") if old == new else _("{before} has become {text}")
        findings.append(finding.format(before=old, text=new))
        yield script.say(_wanted(sentence.text), script.verdict(sentence.text), findings[-1])
        yield from script.press(["enter"])
        yield from script.end_line()
    script.findings[_("One correction, to {text}").format(text=case.taught.text)] = findings


def _correction_to_show(script: Script) -> tuple[Correction, dict[Sentence, str]]:
    """The first case that needs correcting with these models, and its conversions so far.

    What the correction will do plays no part in the choice.
    """
    with closing(script.open_method(Setup())) as twin:
        for case in CORRECTIONS:
            before = {one: first_conversion(twin, to_romaji(one.reading)) for one in case}
            if [before[one] == one.text for one in case] == [False, False, True]:
                break
    return case, before


def kanji_among_kana(script: Script) -> Iterator[Beat]:
    script.begin(_DOCUMENTS)
    sentence = max(script.material.sentences, key=lambda one: sum(map(has_kanji, one.text)))
    keys = _mixed_keys(sentence)
    caption = _(
        "Kanji and kana can be mixed. Here {kanji} arrive as kanji, as if from handwriting; "
        "the rest is spelled."
    )
    yield script.say(caption.format(kanji="、".join(filter(has_kanji, keys))))
    for key in keys:
        yield from script.press([key], CHOOSING if has_kanji(key) else TYPING)
    yield Beat(READING / 2)
    yield from script.press(["space"])
    yield script.say(_wanted(sentence.text), script.verdict(sentence.text))
    yield from script.press(["enter"], CHOOSING)


def _mixed_keys(sentence: Sentence) -> list[str]:
    """Romaji, but for every second kanji, which is given as it is."""
    keys: list[str] = []
    kana, given = "", False
    for surface, reading in (unit for word in sentence.words for unit in align(*word)):
        if len(surface) == 1 and has_kanji(surface):
            given = not given
            if not given:
                keys += [*to_romaji(kana), surface]
                kana = ""
                continue
        kana += reading
    return [*keys, *to_romaji(kana)]


def counting_keys(script: Script, *, documents: bool) -> Iterator[Beat]:
    setup = Setup(documents)
    script.begin(setup)
    if documents:
        caption = _("Now the same keys with {documents}, which does not hold these sentences.")
    else:
        caption = _(
            "How many keys do documents save? First without them: a simulated typist types each "
            "sentence, presses Space, and corrects what is wrong."
        )
    yield script.say(caption.format(documents=script.material.name))
    run = Run()
    for sentence, keys in script.rehearse(script.material.sentences, "space", setup):
        converted = keys.index("space") + 1 if "space" in keys else len(keys) - 1
        script.say(_wanted(sentence.text))
        yield from script.press(keys[:converted])
        run.first.append(script.view.preedit)
        run.errors.append(script.errors(sentence.text))
        yield script.say(_wanted(sentence.text), script.verdict(sentence.text))
        yield from script.press(keys[converted:], CORRECTING)
        run.keys.append(len(keys))
        yield from script.end_line(sentence.text)
    script.runs[_("With documents") if documents else _("Without documents")] = run


def counting_keys_with_the_panes(script: Script) -> Iterator[Beat]:
    script.begin(_DOCUMENTS)
    yield script.say(_("The same sentences again, taking phrases from the panes with Tab."))
    run = Run()
    for sentence, keys in script.rehearse(script.material.sentences, "both", _DOCUMENTS):
        script.say(_wanted(sentence.text))
        for key in keys:
            yield from script.press([key], CHOOSING if key in ("tab", "s-tab") else 2 * TYPING)
        run.keys.append(len(keys))
        yield script.say(_wanted(sentence.text), _("Done in {count} keys.").format(count=len(keys)))
        yield from script.end_line(sentence.text)
    script.runs[_("With documents and the panes")] = run


SCENES: list[Callable[[Script], Iterator[Beat]]] = [
    a_name_and_its_source,
    straight_through,
    one_correction,
    kanji_among_kana,
    partial(counting_keys, documents=False),
    partial(counting_keys, documents=True),
    counting_keys_with_the_panes,
]
