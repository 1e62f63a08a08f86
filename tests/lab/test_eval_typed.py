import json

from tuikkc.cli.main import main

ITEMS = [
    ("plain", "honwoyomu", "本を読む"),
    ("lower", "nginxwotukau", "nginxを使う"),
    ("lower", "vimwotukau", "ヴィムを使う"),
    ("slip", "arigtougozaimasu", "ありがとうございます"),
]


def measured(tmp_path, capsys, *flags):
    rows = [
        {"id": keys, "kind": kind, "keys": keys, "reading": "", "answers": [text]}
        for kind, keys, text in ITEMS
    ]
    (tmp_path / "set.jsonl").write_text("\n".join(map(json.dumps, rows)))
    assert main(["eval", "typed", str(tmp_path / "set.jsonl"), *flags]) == 0
    output = capsys.readouterr().out
    return {line.split()[0]: line.split()[2] for line in output.splitlines()[1:4]}, output


def test_each_kind_is_counted_with_the_latin_words_found(tmp_path, capsys):
    right, output = measured(tmp_path, capsys)
    assert right == {"plain": "100.00", "lower": "50.00", "slip": "100.00"}
    assert "1 Latin words, precision 50.0%, recall 100.0%" in output
    assert "0 repaired" in output


def test_with_the_features_off_only_the_plain_sentence_is_right(tmp_path, capsys):
    assert measured(tmp_path, capsys, "--off")[0] == {
        "plain": "100.00",
        "lower": "0.00",
        "slip": "0.00",
    }
