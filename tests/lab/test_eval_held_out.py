import json

from tuikkc.build.training.corpus_files import is_held_out
from tuikkc.cli.main import main


def test_names_that_the_dictionary_lacks_take_the_place_of_katakana_words(tmp_path, capsys):
    documents = (f"私はテレビを見た。\n雨が降る。\n{number}\n" for number in range(10_000))
    (tmp_path / "corpus").mkdir()
    (tmp_path / "corpus/a.txt").write_text(next(filter(is_held_out, documents)))
    (tmp_path / "names.tsv").write_text("あめりか\tアメリカ\nぞるでぃん\tゾルディンヌ\n")
    command = ["eval", "held-out", str(tmp_path / "corpus")]
    answers = []
    for options in [], ["--names", str(tmp_path / "names.tsv")]:
        assert main([*command, *options]) == 0
        answers.append([json.loads(row)["answers"] for row in capsys.readouterr().out.splitlines()])
    assert answers == [[["私はテレビを見た。"], ["雨が降る。"]], [["私はゾルディンヌを見た。"]]]
