"""A chat that LINE has exported: the names, once each, and what people wrote.

Phones write a title and then `09:01<tab>name<tab>text`. The PC program writes no title, and has
spaces for the tabs. In both, a line with the date begins each day.
"""

import re
from collections.abc import Iterable

from tuikkc.documents.formats.prose import GAP, URL, Prose

_TITLE = re.compile(r"\[LINE\] ?(?:.*トーク|Chat )|保存日時[：:]|Saved on:")
_DAY = r"(?:[月火水木金土日](?:曜日)?|(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*)"
_DATE = re.compile(
    rf"(?:(?:\d{{4}}|(?:[RH]|令和|平成) ?\d\d?)[./年]\d\d?[./月]\d\d?日? ?[(（]?{_DAY}[)）]?"
    rf"|{_DAY}, \d\d?/\d\d?/\d{{4}})\s*$"
)
_TIME = re.compile(r"(?:午[前後] ?|[AP]M ?)?\d\d?:\d\d(?:\s?[AP]M)?(?P<separator>[\t ])")
_PC_START = re.compile(rf"\s*\d{{4}}\.\d\d\.\d\d {_DAY}\n\d\d:\d\d[\t ]")
_PHONE_START = re.compile(r"^(?:午[前後] ?)?\d\d?:\d\d\t[^\t\n]*\t", re.MULTILINE)

_SENT = (
    "スタンプ|写真|画像|動画|ファイル|ボイスメッセージ|連絡先|アルバム|プレゼント|ギフト|位置情報"
)
_SENT_IN_ENGLISH = "Stickers?|Photos?|Videos?|File|Voice message|Contact|Albums?|Gift|Location"
_NOT_WRITTEN = re.compile(
    rf"\[(?:{_SENT}|{_SENT_IN_ENGLISH})\]|☎|通話時間 ?\d"
    r"|(?:不在着信|応答なし|通話をキャンセルしました|通話に応答がありませんでした"
    r"|グループ(?:音声|ビデオ)?通話が(?:開始|終了)(?:されま|しま)した)。?$"
)
_NOT_WRITTEN_ON_PC = re.compile(rf"(?:{_SENT}|{_SENT_IN_ENGLISH}|キャンセル|\d+:\d\d)$")
_ANNOUNCEMENT = re.compile(
    r"(?:メッセージの送信を取り消しました|unsent a message"
    r"|グループ(?:に(?:参加|招待|追加)|[をか]ら?(?:退会|退出|削除))(?:しま|させま)した)[。.]?$"
)
_PC_ANNOUNCEMENT = re.compile(r"\S+(?: \S+)?が(?:参加|退出|退会)しました。?$")
_NOT_WORDS = re.compile(rf"{URL}|^\[(?:ノート|投票|イベント|Notes?|Poll)\]|\([a-z][a-z ]{{2,30}}\)")


def looks_like_chat(text: str) -> bool:
    head = text[:2000].lstrip()
    if _PC_START.match(head) or (head.startswith("[LINE]") and _TITLE.match(head)):
        return True
    return any(map(_DATE.match, head.split("\n", 5)[:5])) and bool(_PHONE_START.search(head))


def read_chat(text: str, prose: Prose) -> None:
    lines = text.split("\n")
    on_pc = not any(time["separator"] == "\t" for time in map(_TIME.match, lines[:50]) if time)
    one_word_names = _one_word_names(lines) if on_pc else set()
    names: set[str] = set()
    quoted = False  # iOS puts a message of several lines in quotation marks
    for number, line in enumerate(lines, 1):
        time = _TIME.match(line)
        if time and (on_pc or time["separator"] == "\t"):
            rest = line[time.end() :]
            if _ANNOUNCEMENT.search(rest[-40:]) or (on_pc and _PC_ANNOUNCEMENT.match(rest)):
                continue
            name, line = _split_on_pc(rest, one_word_names) if on_pc else _split(rest)
            if name not in names:
                names.add(name)
                prose.add(name, number)
            if _NOT_WRITTEN.match(line) or (on_pc and _NOT_WRITTEN_ON_PC.match(line)):
                continue
            quoted = line.startswith('"') and line.count('"') % 2 == 1
            line = line[1:] if quoted else line
        elif _DATE.match(line) or (not names and _TITLE.match(line)):
            continue
        elif quoted and line.endswith('"'):
            line = line[:-1]
        prose.add(_NOT_WORDS.sub(GAP, line.replace('""', '"') if quoted else line), number)


def _split(message: str) -> tuple[str, str]:
    """The name and the text. LINE's own announcements have no name, and give neither."""
    name, tab, text = message.partition("\t")
    return (name, text) if name and tab else ("", "")


def _split_on_pc(message: str, one_word_names: set[str]) -> tuple[str, str]:
    words = message.split(" ")
    count = 1 if words[0] in one_word_names else 2
    return " ".join(words[:count]), " ".join(words[count:])


def _one_word_names(lines: Iterable[str]) -> set[str]:
    """In `見本 花子 おはよう` the name may be one word or two.

    It is one if that word ever stands before a message of a single word, or a call.
    """
    messages = (line[time.end() :].split(" ", 2) for line in lines if (time := _TIME.match(line)))
    return {
        words[0] for words in messages if len(words) == 2 or words[1:2] in (["☎"], ["通話時間"])
    }
