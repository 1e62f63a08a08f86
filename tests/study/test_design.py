import pytest
from support.study import write_study

from tuikkc.errors import TuikkcError
from tuikkc.lab.study.design import read_design
from tuikkc.lab.study.folder import initialise
from tuikkc.lab.study.stimuli import Stimulus, read_phrases
from tuikkc.lexicon.align import align
from tuikkc.messages import speaking
from tuikkc.text.romaji import to_kana, to_romaji

CLEAN = [Stimulus("猫が好き", "ねこがすき"), Stimulus("海へ〜", "うみへ〜")]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("text,reading\n猫が好き,ねこがすき\n海へ〜,うみへ〜", "utf-8"),
        ("text,reading\r\n猫が好き,ねこがすき\r\n,\r\n海へ〜,うみへ〜\r\n,\r\n", "utf-8-sig"),
        ("課題文,読み\r\n猫が好き,ネコガスキ\r\n海へ～,ｳﾐﾍ～\r\n", "cp932"),
        ("Text\tReading\r\n猫が好き\tねこがすき\r\n海へ〜\tうみへ〜\r\n", "utf-16"),
        ("Pilot;\n\nNo;READING;TEXT\n1;ねこがすき;猫が好き\n2;うみへ〜;海へ〜\n", "utf-8"),
        ('sep=,\n"text", "reading",\n"猫が好き", "ねこがすき",\n海へ〜　,うみへ〜,\n', "utf-8"),
        ("```csv\nＴｅｘｔ,reading\n猫が好き,ねこがすき\n海へ〜,うみへ〜\n```", "utf-8"),
        ("# mine\r猫か\u3099好き,ねこがすき\r海へ〜,うみへ〜\r猫が好き,ねこがすき\r", "utf-8"),
    ],
)
def test_phrases_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "p.csv").write_bytes(text.encode(encoding))
    assert read_phrases(tmp_path / "p.csv") == CLEAN


def test_a_comma_in_a_text_file_is_part_of_the_phrase(tmp_path):
    (tmp_path / "p.txt").write_text("1,000円です\n\n海\tうみ\n", "utf-8")
    assert read_phrases(tmp_path / "p.txt") == [Stimulus("1,000円です"), Stimulus("海", "うみ")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("text,reading\n\n,ねこ\n", "p.csv:3: the row has no phrase"),
        ("ねこ,猫\n", "p.csv:1: the reading 猫 is not in kana"),
        ("1,000円です\n", "p.csv:1: the reading 000円です is not in kana"),
        ("text,group\n1,000円です,a\n", "p.csv:2: there are more cells than columns"),
        ("stimulus,hint\n猫,ねこ\n", "p.csv:1: stimulus is no Japanese phrase, nor a heading"),
        ('text\n"猫\n海\n', "p.csv:2: a cell holds a line break"),
        ("text\n猫\x1b[2J\n", "p.csv:2: .*control character"),
        ("text\n????\n", "p.csv:2: characters were lost"),
        ("猫" * 101, "p.csv:1: a phrase may have 100 characters"),
        ("text,reading\n,\n", "has no phrases"),
    ],
)
def test_a_bad_phrase_is_named_by_line(tmp_path, text, cause):
    (tmp_path / "p.csv").write_text(text, "utf-8")
    with pytest.raises(TuikkcError, match=cause):
        read_phrases(tmp_path / "p.csv")


def test_the_example_has_enough_phrases_that_can_be_typed_and_are_not_in_its_document(tmp_path):
    initialise(tmp_path)
    design = read_design(tmp_path)
    document = (tmp_path / "documents" / "club.txt").read_text("utf-8")
    assert design.notices == []
    for text, reading, _ in design.phrases:
        assert text not in document
        assert to_kana(to_romaji(reading)) == reading
        assert len(align(text, reading)) > 1


def test_init_overwrites_nothing(tmp_path):
    (tmp_path / "phrases.csv").write_text("mine")
    with pytest.raises(TuikkcError, match=r"phrases\.csv exists already"):
        initialise(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp932", "utf-16"])
def test_a_design_saved_by_notepad_is_the_same_design(tmp_path, encoding):
    initialise(tmp_path)
    before, path = read_design(tmp_path).summary(), tmp_path / "design.toml"
    path.write_text("# 新しい注記\n" + path.read_text("utf-8"), encoding, newline="\r\n")
    assert read_design(tmp_path).summary() == before


def test_a_condition_becomes_settings(tmp_path):
    lines = 'name = "x"\nlearning = false\nmixed_input = false\nkeymap = "ATOK"\n'
    lines += 'method = "two-bunsetsu"\ndocuments = "phrases.csv"'
    (condition,) = read_design(write_study(tmp_path, f"[[condition]]\n{lines}")).conditions
    settings = condition.settings
    assert (settings.panes, settings.learning, settings.mixed_input) == (True, False, False)
    assert (settings.keymap, settings.method) == ("atok", "two-bunsetsu")
    assert condition.documents == [tmp_path / "phrases.csv"]


A = '[[condition]]\nname = "A"\n'


@pytest.mark.parametrize(
    ("rest", "cause"),
    [
        ("", "design.toml: give from 1 to 8"),
        ("sead = 1\n" + A, r":3: there is no setting sead here \(did you mean seed\?\)"),
        ("seed = 1.5\n" + A, ":3: seed must be a whole number"),
        ("version = 2\nnew = 1\n" + A, ":3: this design is for a newer tuikkc"),
        ('questionnaires = ["ueq"]\n' + A, ":3: there is no scale ueq"),
        ('phrases = "p.xlsx"\n' + A, "is a workbook: save its sheet as CSV"),
        ('phrases = "gone.csv"\n' + A, "gone.csv: there is no such phrase file"),
        ('[condition]\nname = "A"', r":3: start each condition with a line \[\[condition"),
        (A + A, ":6: two conditions have the name A"),
        (A + "panes = true\n[[condition]]\n", ":6: each condition needs a name"),
        (A + 'panes = true\n[[condition]]\nname = "B"\npanes = "no"', ":8: panes must be true or"),
        (A + "seed = 2", ":5: seed must stand above the first"),
        (A + "panes = True", ":5: invalid value"),
        (A + 'documents = ["gone"]', ":5: there is no document at .*gone"),
        (A + 'keys = { konvert = "c-j" }', ":5: there is no action konvert"),
        (A + '[[question]]\nname = "q"', ":5: text is missing"),
        (A + '[[question]]\nname = "sus_1"\ntext = "?"', ":6: names that start with sus"),
    ],
)
def test_a_mistake_in_the_design_is_named_by_line(tmp_path, rest, cause):
    with pytest.raises(TuikkcError, match=cause):
        read_design(write_study(tmp_path, rest))


def test_a_reading_that_is_to_be_shown_must_be_there(tmp_path):
    with pytest.raises(TuikkcError, match="csv:2: 海 has no reading"):
        read_design(write_study(tmp_path, phrases="猫,ねこ\n海\n", show_reading=True))


def test_the_japanese_example_is_the_same_design(tmp_path):
    initialise(tmp_path / "en")
    with speaking("ja"):
        initialise(tmp_path / "ja")
    english, japanese = read_design(tmp_path / "en"), read_design(tmp_path / "ja")
    assert english.summary() == japanese.summary()
    assert english.title.isascii()
    assert not japanese.title.isascii()


def test_init_writes_through_no_link(tmp_path):
    (tmp_path / "phrases.csv").symlink_to(tmp_path / "elsewhere")
    with pytest.raises(TuikkcError, match="exists already"):
        initialise(tmp_path)
    assert not (tmp_path / "elsewhere").exists()


def test_a_romaji_table_lies_beside_the_design_and_is_part_of_it(tmp_path):
    write_study(tmp_path, '[[condition]]\nname = "A"\nromaji_table = "own.txt"')
    with pytest.raises(TuikkcError, match=r"design.toml:5: there is no file .*own.txt"):
        read_design(tmp_path)
    summaries = []
    for row in ("a\tあ\n", "a\tあ\r\n", "a\tい\n"):
        (tmp_path / "own.txt").write_text(row, "utf-8")
        summaries.append(read_design(tmp_path).summary())
    assert summaries[0] == summaries[1] != summaries[2]
