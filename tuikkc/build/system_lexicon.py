"""Compiling Mozc's dictionary and our added words to the files that `SystemLexicon` maps."""

from collections.abc import Sequence
from pathlib import Path

import marisa_trie
import numpy as np

from tuikkc.build.added_words import FILE, AddedWord, merged, read_words
from tuikkc.build.mixed_keys import compile_mixed
from tuikkc.build.mozc import Dictionary, read_dictionary
from tuikkc.lexicon.kanji_by_reading import compile_kanji_by_reading
from tuikkc.lexicon.katakana import compile_katakana
from tuikkc.lexicon.sorted_readings import sort_key
from tuikkc.lexicon.system import KIND, LINKS, NAT, STEP, VERSION, SystemLexicon, open_trie
from tuikkc.store import arrays
from tuikkc.store.arrays import Array
from tuikkc.store.paths import shipped

_ANY_CONNECTION = 2500  # into and out of the class ANY: about what a likely noun pays


def compile_lexicon(folder: Path) -> None:
    folder.mkdir(exist_ok=True)
    vocabulary = shipped("models") / FILE
    write_lexicon(read_dictionary(), folder, read_words(vocabulary) if vocabulary.exists() else ())
    compile_mixed(SystemLexicon(folder), folder)
    compile_katakana(open_trie(folder / "surfaces.marisa"), folder)
    compile_kanji_by_reading(folder)


def write_lexicon(source: Dictionary, folder: Path, words: Sequence[AddedWord] = ()) -> None:
    shares = _class_shares(source.connection)
    source, added = merged(source, list(words), shares)
    rank = np.repeat(np.arange(len(source.readings)), np.diff(source.first))
    rarity = source.cost / NAT - np.log(shares)[source.left]
    reading_id = _write_trie([reading[::-1] for reading in source.readings], folder, "readings")
    surface_id = _write_trie(source.surfaces, folder, "surfaces")

    # Some words are listed twice but for the cost. The dearer copy goes last, as very rare.
    same = np.stack([rank, surface_id, source.left, source.right])
    order = np.lexsort((rarity, *same))
    rarity[order[1:][(np.diff(same[:, order]) == 0).all(axis=0)]] += 32
    order = np.lexsort((rarity, rank))
    rarity, surface_id = rarity[order], surface_id[order]

    # P(reading | surface): of all that the entries of 今日 weigh, the share of those read きょう.
    mass = np.exp(-rarity)
    pair = np.unique(rank << 32 | surface_id, return_inverse=True)[1]
    share = np.bincount(pair, mass)[pair] / np.bincount(surface_id, mass)[surface_id]

    connection = np.pad(source.connection, (0, 1), constant_values=_ANY_CONNECTION)
    table = {
        "left": source.left[order],
        "cost": source.cost[order],
        "connection": np.clip(np.rint(connection / STEP), 0, 255).astype(np.uint8),
        "rarity": _eighths(rarity),
        "oddity": _eighths(-np.log(share)),  # read as `reading_cost`
        "first": source.first.astype(np.int32),
        "sort_keys": np.array([sort_key(reading) for reading in source.readings], np.uint64),
    }
    links = {
        "right": source.right[order].astype(np.int32),
        "added": added[order],
        "reading_id": reading_id,
        "reading_rank": reading_id.argsort().astype(np.int32),
        "surface_id": surface_id,
        "spelled": np.lexsort((rarity, surface_id)).astype(np.int32),
        "spelled_first": np.append(0, np.bincount(surface_id).cumsum()).astype(np.int32),
    }
    arrays.save(folder / "entries.bin", KIND, VERSION, table, mode=0o644)
    arrays.save(folder / LINKS, KIND, VERSION, links, mode=0o644)


def _write_trie(keys: list[str], folder: Path, name: str) -> Array:
    """Returns the number that the trie gave to each key."""
    trie = marisa_trie.Trie(keys, num_tries=1)  # one level: a little larger, much quicker
    aside = folder / f"{name}.tmp"  # a running tuikkc may have the old file mapped
    trie.save(str(aside))
    aside.replace(folder / f"{name}.marisa")
    return np.array([trie[key] for key in keys], np.int32)


def _class_shares(connection: Array) -> Array:
    """How common each word class is: the stationary distribution of the connection costs."""
    follows = np.exp(-connection.astype(np.float32) / NAT)
    follows /= follows.sum(axis=1, keepdims=True)
    shares = np.full(len(follows), 1 / len(follows), np.float32)
    for _ in range(30):
        shares = shares @ follows
    return np.maximum(shares, 1e-9)


def _eighths(nats: Array) -> Array:
    return np.clip(np.rint(nats * 8), 0, 255).astype(np.uint8)  # type: ignore[no-any-return]
