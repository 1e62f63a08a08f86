import random

import numpy as np
import pytest

from tuikkc.errors import TuikkcError
from tuikkc.lab.eval.corpus_writers import texts_of
from tuikkc.lab.eval.reranker_fitting import Batch, train
from tuikkc.lab.eval.reranker_lists import Conversion, NBest, lists_of
from tuikkc.learning.reranker import shipped_reranker
from tuikkc.store.paths import shipped


def made_up_lists(count, seed):
    """The right conversion is the one whose word has two traits of the same sign."""
    chance = np.random.default_rng(seed)
    for _ in range(count):
        a, b, c = chance.choice([-1.0, 1.0], 3)
        shared = chance.normal(size=2)
        right = Conversion(np.array([shared, [a, a]], np.float16), c / 2, 0)
        yield NBest(1.0, [right, Conversion(np.array([shared, [b, -b]], np.float16), 0, 1)], True)


def test_training_finds_a_rule_that_no_single_trait_shows():
    net, unseen = train(list(made_up_lists(3000, 0))), Batch(list(made_up_lists(200, 1)))
    gains = net.gains(unseen.traits)
    assert unseen.errors_with(0 * gains) > 70
    assert unseen.errors_with(gains) == 0


def test_training_on_nothing_is_refused():
    with pytest.raises(TuikkcError, match="too little text"):
        train([])


def test_each_long_work_is_a_writer_and_short_ones_are_joined(tmp_path):
    work, post = "今日は晴れた。\n" * 4000, "雨が降った。\n" * 100
    (path := tmp_path / "a.txt").write_text("\n".join([work, *[post] * 40, work]), encoding="utf-8")
    assert texts_of(path) == [work, work, post * 40]
    path.write_text(post, encoding="utf-8")
    assert texts_of(path) == []


def test_a_large_blog_gives_six_writers_from_all_over_it(tmp_path):
    posts = [f"{number}日目。\n" * 1000 for number in range(100, 500)]
    (path := tmp_path / "a.txt").write_text("\n".join(posts), encoding="utf-8")
    firsts = [int(text[:3]) for text in texts_of(path)]
    assert len(firsts) == 6
    assert firsts[0] == 100 and firsts[-1] >= 400


def test_a_writers_lists_have_the_traits_that_the_shipped_network_takes():
    text = (shipped("userdocs") / "chat.txt").read_text(encoding="utf-8")
    lines = text.split()[1:]
    lists = lists_of(0, "\n".join(random.Random(0).sample(lines, len(lines))), [])
    batch = Batch(lists)
    assert np.isfinite(batch.traits).all()
    gains = shipped_reranker().gains(batch.traits)
    assert gains.shape == (len(batch.traits),)
    assert gains.std() > 0
    assert any(len({c.errors for c in each.conversions}) > 1 for each in lists)
