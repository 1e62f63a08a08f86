"""Sentences written into a file of each format, among that format's markup, code and data.

What is not prose is in ASCII or holds 禁, so a reader is right if it gives the sentences and
nothing else.
"""

import base64
import csv
import io
import json
import zipfile
import zlib

OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zipped(parts):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def relationships(*links):
    items = (
        f'<Relationship Id="r{number}" Type="{OFFICE}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(links)
    )
    return f"<Relationships>{''.join(items)}</Relationships>"


def docx(body, prologue=""):
    return zipped(
        {"word/document.xml": f"{prologue}<w:document><w:body>{body}</w:body></w:document>"}
    )


def pptx(slides, notes=None):
    """The slides' files are numbered backwards, as happens when slides are moved."""
    names = [f"slide{len(slides) - number}.xml" for number in range(len(slides))]
    ids = "".join(f'<p:sldId id="{256 + n}" r:id="r{n}"/>' for n in range(len(slides)))
    parts = {
        "ppt/presentation.xml": f"<p:presentation><p:sldIdLst>{ids}</p:sldIdLst></p:presentation>",
        "ppt/_rels/presentation.xml.rels": relationships(
            *(("slide", f"slides/{n}") for n in names)
        ),
        "ppt/slideMasters/slideMaster1.xml": "<a:p><a:t>禁マスター</a:t></a:p>",
    }
    parts |= {f"ppt/slides/{n}": f"<p:sld>{s}</p:sld>" for n, s in zip(names, slides, strict=True)}
    if notes:
        link = "notesSlide", "../notesSlides/notesSlide1.xml"
        parts[f"ppt/slides/_rels/{names[0]}.rels"] = relationships(link)
        parts["ppt/notesSlides/notesSlide1.xml"] = f"<p:notes>{notes}</p:notes>"
    return zipped(parts)


def xlsx(rows, shared=""):
    links = ("worksheet", "/xl/worksheets/sheet1.xml"), ("sharedStrings", "sharedStrings.xml")
    return zipped(
        {
            "xl/workbook.xml": '<workbook><sheet name="一覧" r:id="r0"/></workbook>',
            "xl/_rels/workbook.xml.rels": relationships(*links),
            "xl/worksheets/sheet1.xml": f"<worksheet><sheetData>{rows}</sheetData></worksheet>",
            "xl/sharedStrings.xml": f"<sst>{shared}</sst>",
        }
    )


def odt(body):
    return zipped({"content.xml": f"<office:text>{body}</office:text>"})


def epub(chapters, more=None):
    numbers = range(len(chapters))
    items = "".join(
        f'<item id="c{n}" href="text/%E7%AB%A0{n}.xhtml" media-type="application/xhtml+xml"/>'
        for n in reversed(numbers)
    )
    spine = "".join(f'<itemref idref="c{n}"/>' for n in numbers)
    parts = {
        "META-INF/container.xml": '<container><rootfile full-path="OPS/book.opf"/></container>',
        "OPS/book.opf": f"<package>{items}{spine}</package>",
    }
    for number, chapter in enumerate(chapters):
        parts[f"OPS/text/章{number}.xhtml"] = f"<!DOCTYPE html><html><body>{chapter}</body></html>"
    return zipped(parts | (more or {}))


def drawn(text, x, y, size=10):
    """The PDF operators that draw `text`."""
    return f"BT /F {size} Tf {x} {y} Td <{text.encode('utf-16-be').hex()}> Tj ET\n"


def pdf(pages, encoding="UniJIS-UTF16-H"):
    """Each page is a stream of operators. The font is a CID font that is not embedded."""
    font = (
        f"<</Type/Font/Subtype/Type0/BaseFont/HeiseiMin-W3/Encoding/{encoding}/DescendantFonts["
        "<</Type/Font/Subtype/CIDFontType0/BaseFont/HeiseiMin-W3/FontDescriptor<</Type"
        "/FontDescriptor/Flags 6/Ascent 880/Descent -120/FontBBox[0 -120 1000 880]>>/CIDSystemInfo"
        f"<</Registry(Adobe)/Ordering({'Japan1' if 'JIS' in encoding else 'Identity'})"
        "/Supplement 4>>>>]>>"
    )
    kids = " ".join(f"{4 + 2 * number} 0 R" for number in range(len(pages)))
    tree = f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}/MediaBox[0 0 595 842]>>"
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", tree.encode(), font.encode()]
    for page in pages:
        stream = zlib.compress(page.encode())
        head = b"<</Type/Page/Parent 2 0 R/Resources<</Font<</F 3 0 R>>>>/Contents %d 0 R>>"
        objects.append(head % (len(objects) + 2))
        objects.append(
            b"<</Filter/FlateDecode/Length %d>>stream\n%b\nendstream" % (len(stream), stream)
        )
    data, table = bytearray(b"%PDF-1.7\n"), bytearray(b"0000000000 65535 f \n")
    for number, content in enumerate(objects, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%b\nendobj\n" % (number, content)
    size = len(objects) + 1
    end = b"xref\n0 %d\n%btrailer<</Size %d/Root 1 0 R>>\nstartxref\n%d\n%%%%EOF\n"
    return bytes(data + end % (size, table, size, len(data)))


def typeset(sentences, width=40, height=30, vertical=False):
    """A PDF in which each sentence is wrapped after `width` characters, with page numbers."""
    lines = [text[at : at + width] for text in sentences for at in range(0, len(text), width)]
    pages = [
        "".join(
            drawn(line, *((540 - 16 * n, 740) if vertical else (60, 740 - 16 * n)))
            for n, line in enumerate(lines[at : at + height])
        )
        + drawn(str(at // height + 1), 290, 40)
        for at in range(0, len(lines), height)
    ]
    return pdf(pages, "UniJIS-UTF16-V" if vertical else "UniJIS-UTF16-H")


def _each(sentences, *templates):
    """In a template, ① is a sentence, and ② and ③ are its halves."""
    return "".join(
        templates[number % len(templates)]
        .replace("①", text)
        .replace("②", text[: len(text) // 2])
        .replace("③", text[len(text) // 2 :])
        for number, text in enumerate(sentences)
    )


def _groups(sentences, size):
    return [sentences[at : at + size] for at in range(0, len(sentences), size)]


def _markdown(sentences):
    return _each(
        sentences,
        "## ① {#id}\n\n",
        "**②**[③](https://example.com/禁 'title')\n\n```python\nprint('禁')\n```\n\n",
        "- [x] ①[^1] `禁`\n  ```\n  禁\n\n",
        "> ②<b>③</b><!-- 禁 -->\n\n$$\n\\text{禁} $$\n\n",
        "| ① | 12 |\n|:--|--:|\n\n![禁](a.png) $x_1$\n\n",
    )


def _html(sentences):
    return _each(
        sentences,
        '<p class="禁">②<em>③</em></p><script>alert("禁")</script>\n',
        "<ul><li><ruby>②<rp>(</rp><rt>よみ</rt><rp>)</rp></ruby>\n  ③<code>禁</code></li></ul>\n",
        "<table><tr><td>①</td><td>12</td></tr></table><!-- 禁 --><pre>x = '禁'</pre>\n",
    )


def _table(sentences, delimiter):
    text = io.StringIO()
    rows = ([n, "2026年4月1日", s, "1,200円", "a-1"] for n, s in enumerate(sentences))
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def _notebook(sentences):
    cells = []
    for group in _groups(sentences, 10):
        outputs = [{"output_type": "stream", "text": ["禁の出力です。\n"]}]
        cells.append({"cell_type": "markdown", "source": _markdown(group[:-1]).splitlines(True)})
        cells.append({"cell_type": "code", "source": f"禁 = 1  # {group[-1]}", "outputs": outputs})
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4}, ensure_ascii=False, indent=1)


def _xlsx(sentences):
    guide = '<rPh sb="0" eb="1"><t>ヨミ</t></rPh>'
    shared = _each(sentences[::2], f"<si><r><t>②</t></r><r><t>③</t></r>{guide}</si>")
    cells = (
        f'<c t="inlineStr"><is><t>{text}</t></is></c>' if n % 2 else f'<c t="s"><v>{n // 2}</v></c>'
        for n, text in enumerate(sentences)
    )
    return xlsx(
        "".join(f"<row>{cell}<c><f>禁(A1)</f><v>12</v></c></row>" for cell in cells), shared
    )


def _mbox(sentences):
    head = (
        "From a@example.com Mon Jan  5 10:00:00 2026\nTo: 禁\nContent-Transfer-Encoding: base64\n\n"
    )
    quoted = "\n> 禁\n________\n差出人: 禁\n送信日時: 禁\n宛先: 禁\n\n禁の文です。\n"
    bodies = ("\n".join(group) + quoted for group in _groups(sentences, 20))
    return "".join(f"{head}{base64.encodebytes(body.encode()).decode()}\n" for body in bodies)


_WORD = (
    "<w:p><w:r><w:t>②</w:t></w:r><w:del><w:r><w:delText>禁</w:delText></w:r></w:del>"
    "<w:r><w:instrText>REF 禁</w:instrText></w:r><w:r><w:t>③</w:t></w:r></w:p>"
)
_SLIDE = "<a:p><a:r><a:t>②</a:t></a:r><a:r><a:t>③</a:t></a:r><a:fld><a:t>禁</a:t></a:fld></a:p>"
_WRITER = (
    "<text:p>②<office:annotation><text:p>禁</text:p></office:annotation>"
    "<text:span>③</text:span></text:p>"
)
_LATEX = (
    "\\section{①}\\label{禁} % 禁\n\n",
    "\\textbf{②}\n③\\cite[p.~3]{禁} $禁_1$\n\n\\begin{verbatim}\n禁\n\\end{verbatim}\n",
    "\\begin{figure}[htbp]\\includegraphics[width=3cm]{禁.png}\\caption{①}\\end{figure}\n\n",
)
_RST = (
    "①\n========\n\n.. code-block:: c\n   :linenos:\n\n   禁();\n\n",
    "**②**\\ :ref:`③<禁>` ``禁``\n\n.. _禁: https://example.com\n\n",
    ".. note::\n   :class: tip\n\n   * ①::\n\n       禁\n\n",
)
_ORG = (
    "** TODO [#A] ① [1/2] :禁:tag:\nDEADLINE: <2026-04-01 水>\n:PROPERTIES:\n:ID: 禁\n:END:\n",
    "- [X] *②* [[file:禁.org][③]] =禁=\n#+BEGIN_SRC sh\necho 禁\n#+END_SRC\n",
    "| ① | 12 |\n|---+---|\n# 禁\n",
)
_CHAT = (
    "09:01\tA\t①\n09:02\tA\t[スタンプ]\n",
    "\n2026/04/02(木)\n18:30\tA\t☎ 通話時間 0:15\n18:31\tA\t①\n",
)

WRITERS = {
    "a.txt": "\n".join,
    "a.md": _markdown,
    "a.html": _html,
    "a.mbox": _mbox,
    "a.docx": lambda s: docx(_each(s, _WORD)),
    "a.pptx": lambda s: pptx([_each(group, _SLIDE) for group in _groups(s, 50)]),
    "a.xlsx": _xlsx,
    "a.odt": lambda s: odt(_each(s, _WRITER)),
    "a.epub": lambda s: epub([_html(group) for group in _groups(s, 500)]),
    "a.pdf": typeset,
    "a.ipynb": _notebook,
    "a.json": lambda s: json.dumps([{"禁": t, "id": "a-1", "n": 1} for t in s], indent=1),
    "a.jsonl": lambda s: _each(s, '{"text": "①\\n", "file": "禁.png", "n": [1, null]}\n'),
    "a.csv": lambda s: _table(s, ","),
    "a.tsv": lambda s: _table(s, "\t"),
    "a.tex": lambda s: "\\documentclass[a4paper]{jsarticle}\n" + _each(s, *_LATEX),
    "a.rst": lambda s: _each(s, *_RST),
    "a.org": lambda s: _each(s, *_ORG),
    "chat.txt": lambda s: (
        "[LINE] 禁とのトーク履歴\n保存日時：2026/04/03 21:00\n\n"
        + _each(s, *_CHAT).replace("\tA\t", "\t☆\t")
    ),
    "a.py": lambda s: _each(s, "# TODO: ①\n", '禁 = log("①\\n%d" % 1)\n', 'f"{禁}①"\n'),
    "a.java": lambda s: _each(s, "/** @param a ① */\n", 'int 禁 = f("①\\t");\n'),
    "a.xml": lambda s: _each(s, '<禁 id="1">①</禁>\n'),
}


def written(name, sentences):
    """The bytes of a file called `name` that holds `sentences`."""
    content = WRITERS[name](sentences)
    return content.encode() if isinstance(content, str) else content
