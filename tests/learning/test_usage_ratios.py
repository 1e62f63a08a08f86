import numpy as np

from tuikkc.learning.usage_ratios import PAIR_STEP, leanings, pair_cells, pair_habits, word_habits
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import running_keys
from tuikkc.store.paths import shipped
from tuikkc.text.hashing import folded_codes, keys_of

MODELS = Models.open(shipped("models"))


def test_a_pair_that_the_user_avoids_loses_what_their_own_spelling_gains():
    codes = folded_codes("猫だと云う。" * 500)
    table = pair_habits(codes, np.ones(len(codes)), MODELS.characters)

    def habit(pair):
        return table[pair_cells(running_keys(folded_codes(pair), 2)[1:, 1])].item() * PAIR_STEP

    assert habit("と云") > 2
    assert habit("と言") < -0.5
    assert habit("鰻丼") == 0


def test_so_does_a_word():
    table = word_habits(keys_of(["云う", "の"]), np.array([100, 20_000]), MODELS)
    own, usual = table[MODELS.recurrent.rows(keys_of(["云う", "言う"]))]
    assert own > 2
    assert usual < -1


def test_words_of_the_users_field_gain_though_they_were_never_written():
    written = "腫瘍 浸潤 病変 患者 投与 症例 手術 診断 治療 転移 切除 血管 細胞 感染 症状 検査"
    keys = keys_of([*written.split(), "の"])
    table = leanings(keys, np.array([10] * 16 + [500]), MODELS)
    medical, fire = table[MODELS.recurrent.rows(keys_of(["炎症", "延焼"]))]
    assert medical > fire + 1
