import json

import pytest

from tuikkc.errors import TuikkcError


@pytest.mark.parametrize(
    ("source", "prose"),
    [
        ("1. 準備\n   ```\n   make\n\n峠へ行く。", "準備 ¦ 峠へ行く。"),
        ("> ~~~\n> 記号\n\n峠へ行く。", "峠へ行く。"),
        ("````\n> ````\n```\n````\n峠へ行く。", "峠へ行く。"),
        ("$$ a\n- b\n= c $$ 峠へ行く。", "峠へ行く。"),
        ("式は $a_1 * b_2$ で、$5と$10の差。", "式は ¦ で、$5と$10の差。"),
        ("a<b のとき右へ、c->d と進む。", "a<b のとき右へ、c->d と進む。"),
        ("[^1]: 脚注の文。\n\n    続きの段落です。", "脚注の文。 ¦ 続きの段落です。"),
        ("[注]: 雨天は中止\n\n[地図][m]を見る\n\n[m]: 地図.html", "[注]: 雨天は中止 ¦ 地図を見る"),
        (
            "!!! note\n    字下げした注です。\n\n:::message\n枠の中\n:::",
            "字下げした注です。 ¦ 枠の中",
        ),
        ("> [!NOTE]\n> [[頁|別名]]と![[絵.png]]と==印==", "別名と ¦ と印"),
        ("品名 | 数\n--- | ---\n林檎 | 三 | 余り", "品名 ¦ 数 ¦ 林檎 ¦ 三 ¦ 余り"),
        ("詳細はhttps://example.com/a_b_cを見る{{ site.name }}", "詳細は ¦ を見る"),
        ("あ" * 35 + "柚鈴\n橋を渡る。\n短い\n行", "あ" * 35 + "柚鈴橋を渡る。 ¦ 短い ¦ 行"),
    ],
)
def test_markdown(lines, source, prose):
    assert lines("a.md", source) == prose


def test_a_fence_that_is_never_closed_is_named_with_its_line(read):
    (warning,) = read("a.md", "題\n\n```\n残りの文。\n").warnings
    assert "a.md, line 3: ``` is never closed" in warning


@pytest.mark.parametrize(
    "ruby",
    [
        "<ruby><rb>朧</rb><rb>沢</rb><rt>おぼろ</rt><rt>ざわ</rt></ruby>",
        "<ruby><rb>朧<rb>沢<rp>(<rt>おぼろ<rt>ざわ<rp>)</ruby>",
        "<ruby> <rb>朧</rb> <rb>沢</rb> <rtc><rt><b>お</b>ぼろ</rt><rt>ざわ</rt></rtc></ruby>",
        "<ruby>朧<rt>おぼろ</rt>沢<rt>ザワ</rt></ruby>",
    ],
)
@pytest.mark.parametrize("name", ["a.html", "a.md"])
def test_ruby_pairs_bases_and_readings_in_order(read, name, ruby):
    document = read(name, f"あの{ruby}へ")
    assert (document.text, document.ruby) == ("あの朧沢へ", [("朧", "おぼろ"), ("沢", "ざわ")])


@pytest.mark.parametrize("name", ["a.html", "saved"])
def test_a_short_page_is_read_in_the_encoding_that_it_declares(lines, name):
    assert lines(name, '<html><meta charset="Shift_JIS"><p>蒟蒻</p>'.encode("cp932")) == "蒟蒻"


def test_html_keeps_a_diary_in_pre_and_drops_the_marks_of_footnotes(lines):
    page = "<pre>朝は雨。\nx = 1; // 注。</pre><p>峠<sup><a>[1]</a></sup>は5m<sup>2</sup>"
    assert lines("a.html", page) == "朝は雨。 ¦ 峠は5m2"


def test_latex(read):
    source = r"""\documentclass[dvipdfmx]{jsarticle}
\newcommand{\memo}[1]{メモ：#1}\def\x#1{定義}
\newpage\title{峠の記録}
\begin{document}
\ruby{朧沢}{おぼろ|ざわ}の\textcolor[rgb]{1,0,0}{\emph{PDF}}は50\%で、{\bf 太い}字を
使う\footnote{脚注です。}。% 注釈
式~\eqref{eq:式}と\(x\)、\verb|%|と\href{http://a/%20}{地図}。
\begin{itemize}\item[見出し] 項目\end{itemize}
\begin{tabular}{|l|r|} \hline 左 & 右 \\[2pt] \multicolumn{2}{c}{合計}\end{tabular}
\begin{align*} a &= \text{式の中} \end{align*}\vspace*{1zh}\unknown{id}{引数の文}{id}
\end{document}"""
    document = read("a.tex", source)
    assert list(zip(document.lines, document.text.split("\n"), strict=True)) == [
        (3, "峠の記録"),
        *[(5, "朧沢のPDFは50%で、太い字を使う"), (5, "脚注です。")],
        *[(7, "式"), (7, "と"), (7, "と"), (7, "地図。"), (8, "見出し"), (8, "項目")],
        *[(9, "左"), (9, "右"), (9, "合計"), (10, "引数の文")],
    ]
    assert document.ruby == [("朧沢", "おぼろざわ")]


def test_rst(lines):
    source = """====
手引
====

:著者: 朧沢

この `地図
<https://example.com>`_ と *道* を見る [#]_ 。 :func:`go` と |名| を使う::

    コード

>>> print("例")
例

.. warning:: 崖がある。

   落ちないこと。

.. figure:: 絵.png
   :width: 80%

   峠の絵

.. 書きかけ
   の覚え

+------+------+
| 左   | 右   |
+======+======+

==== ====
上    下
==== ====

.. csv-table:: 表題

   "一", "二"

.. [#] 脚注
"""
    assert lines("a.rst", source) == (
        "手引 ¦ 著者 ¦ 朧沢 ¦ この地図と道を見る ¦ と ¦ を使う ¦ 崖がある。 ¦ 落ちないこと。"
        " ¦ 峠の絵 ¦ 左 ¦ 右 ¦ 上 ¦ 下 ¦ 表題 ¦ 一 ¦ 二 ¦ 脚注"
    )


def test_org(lines):
    source = """#+TITLE: 峠の記録
#+TODO: 未着手(t) | 完了
#+FILETAGS: :山:
* 未着手 地図を買う [50%]    :買物:@町:
  CLOSED: [2026-04-01 水 10:00]
  1. 用語 :: この /道/ は ~go~ で[fn:1]、1/2と3/4です。
#+begin_quote
引用の文 [[*地図を買う]] [[./絵.png]]
#+end_quote
: 出力
[fn:1] 脚注
"""
    assert lines("a.org", source) == (
        "峠の記録 ¦ 地図を買う ¦ 用語 ¦ この道は ¦ で ¦ 、1/2と3/4です。"
        " ¦ 引用の文 地図を買う ¦ 脚注"
    )


def test_a_notebook_gives_its_cells_in_the_language_of_its_kernel(read):
    cells = [
        {"cell_type": "markdown", "source": "# 題"},
        {"cell_type": "code", "source": ["let 峠 = 1; // 数える\n"], "outputs": [{"text": "出力"}]},
    ]
    metadata = {"language_info": {"file_extension": ".js"}}
    document = read("a.ipynb", json.dumps({"cells": cells, "metadata": metadata}))
    assert (document.text, list(document.lines)) == ("題\n数える", [1, 2])
    with pytest.raises(TuikkcError, match="not a Jupyter notebook"):
        read("a.ipynb", "[" * 100_000)
