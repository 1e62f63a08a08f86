"""Statistical conversion of whole sentences."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice

from tuikkc.convert import given_kanji
from tuikkc.convert.beam import BEAM, Beam
from tuikkc.convert.decoder import Decoder, Words
from tuikkc.convert.edge import Edge, Path
from tuikkc.convert.estimator import Estimator
from tuikkc.convert.lattice import Lattice
from tuikkc.convert.long_entries import typed_parts
from tuikkc.convert.phrases import phrase_starts
from tuikkc.convert.scorer import Personal, Scorer
from tuikkc.convert.second_pass import CHOICES, OWN_CHOICES, ranked_again, ranked_for_user
from tuikkc.convert.word_cost import likeness_of
from tuikkc.convert.written_text import CONTEXT_LENGTH, WrittenLattice, context_words
from tuikkc.lexicon.system import SystemLexicon
from tuikkc.lexicon.word import Phrase, Word
from tuikkc.lm.models import Models
from tuikkc.lm.ngram import CHARACTER_ORDER, running_keys
from tuikkc.text.difference import shared_start
from tuikkc.text.hashing import folded_codes
from tuikkc.text.kana import is_converted

TOGETHER = 24  # inputs to `prepare` at once
_PIECE, _LOOKAHEAD = 400, 40  # characters: how `stream` takes a long text
_COMPOUND = 3.0  # nats that the second half of a compound gains from the first
_WIDE = Beam(start_margin=11, rough_margin=14, pairs=32, margin=12, width=7)  # for the n best
_WORDS_BACK, _REACH = 3, 16  # a completion starts at one of the last words, this near the cursor


class SentenceConverter:
    """Keeps its last search, so that the next key's costs one column."""

    def __init__(self, lexicon: SystemLexicon, models: Models, mixed: bool = True) -> None:
        self.scorer = Scorer(lexicon, models)
        self.estimator = Estimator(self.scorer)
        self.lattice = Lattice(lexicon, models, mixed)
        self.beam = BEAM
        self._written = WrittenLattice(self.lattice)
        self._words = lru_cache(maxsize=TOGETHER)(self._cut)
        self._start: tuple[str, Path] | None = None
        self._decoders: dict[Words, list[Decoder]] = {}  # after that start: the last two
        self._prepared: dict[tuple[str, str], Decoder] = {}

    def personalize(self, personal: Personal | None, favoured: Mapping[int, float]) -> None:
        """Call also when the lattice's sources have changed."""
        scorer = self.scorer
        if personal is not scorer.personal:
            self.estimator = Estimator(scorer)
            scorer.word_cost.cache_clear()
        elif changed := {key for key, _ in favoured.items() ^ scorer.favoured.items()}:
            self.estimator.drop(changed)
        scorer.personal, scorer.favoured = personal, favoured
        self._start = None
        self._prepared.clear()

    def _cut(self, context: str) -> list[Word]:
        return context_words(context, self.scorer.lexicon, self.scorer.models.boundaries)

    def words_of(self, context: str) -> list[Word]:
        return self._words(context[-CONTEXT_LENGTH:])

    def start(self, context: str) -> Path:
        context = context[-CONTEXT_LENGTH:]
        if self._start is None or self._start[0] != context:
            self._start = context, self.scorer.starts([self.words_of(context)])[0]
            self._decoders.clear()
        return self._start[1]

    def decode(self, reading: str, context: str, *, written: bool = False) -> Decoder:
        if self._prepared and not written and (reading, context) in self._prepared:
            return self._prepared[reading, context]
        start, lattice = self.start(context), self._written if written else self.lattice
        if not (kept := self._decoders.get(lattice)):
            kept = self._decoders[lattice] = [self._decoder(lattice, start, self.beam, "")]
        if kept[0].text == reading:  # as it is for most of the calls that one key makes
            return kept[0]
        if not (reading.startswith(kept[0].known) or kept[0].known.startswith(reading)):
            # A repair changes the middle of the text, and Space asks for both versions.
            nearest = max(kept, key=lambda decoder: shared_start(decoder.known, reading))
            kept[:] = nearest.fork(reading), kept[0]
        kept[0].seek(reading)
        return kept[0]

    def _decoder(self, lattice: Words, start: Path, beam: Beam, reading: str) -> Decoder:
        decoder = Decoder(self.scorer, self.estimator, lattice, start, beam)
        decoder.seek(reading)
        return decoder

    def search(self, reading: str, context: str, beam: Beam) -> Decoder:
        """A search of its own, which leaves the kept one alone."""
        return self._decoder(self.lattice, self.start(context), beam, reading)

    def prepare(self, inputs: Sequence[tuple[str, str]]) -> None:
        """Search the (reading, context) pairs that come next. Together they take less."""
        self._prepared.clear()
        if contexts := list(dict.fromkeys(context for _, context in inputs)):
            paths = self.scorer.starts(list(map(self.words_of, contexts)))
            starts = dict(zip(contexts, paths, strict=True))
            for reading, context in inputs:
                decoder = self._decoder(self.lattice, starts[context], self.beam, reading)
                self._prepared[reading, context] = decoder
            Decoder.work_out([(each, len(each.text)) for each in self._prepared.values()])

    def best(self, reading: str, context: str, count: int = 1) -> list[tuple[float, list[Edge]]]:
        """The cheapest conversions that differ in their surface."""
        decoder = (
            self.search(reading, context, _WIDE) if count > 1 else self.decode(reading, context)
        )
        is_own = decoder.is_own(decoder.paths(len(reading))[0])
        found = decoder.best(max(count, OWN_CHOICES if is_own else CHOICES))
        if is_mixed := is_converted(reading):
            found += self.decode(reading, context, written=True).best(1)
        found = ranked_again(self.scorer, self.words_of(context), found)
        found = ranked_for_user(self.scorer, decoder, found)
        return (given_kanji.ranked(reading, found) if is_mixed else found)[:count]

    def convert(self, reading: str, context: str) -> list[Phrase]:
        return self.sentences(reading, context, 1)[0]

    def draft(self, reading: str, context: str) -> list[Phrase]:
        """The same without the second pass, which is too slow for every key."""
        if is_converted(reading):
            return self.convert(reading, context)
        return path_phrases(self.decode(reading, context).first(), reading)

    def sentences(self, reading: str, context: str, count: int) -> list[list[Phrase]]:
        return [phrases_of(edges, reading) for _, edges in self.best(reading, context, count)]

    def word_starts(self, reading: str, context: str, pending: bool) -> dict[int, Path]:
        """The best path to each place where one of the last words may have begun."""
        decoder, end = self.decode(reading, context), len(reading)
        paths = decoder.paths(end)
        starts = {end: decoder.start_at(end)} if pending else {}
        for path in paths:
            at = end
            for step in islice(path.steps(), _WORDS_BACK):
                at -= step.edge.length
                if end - at <= _REACH and at not in starts:
                    starts[at] = decoder.paths(at)[0]
        return starts | {0: decoder.paths(0)[0]} if 0 < end <= _REACH else starts

    def likeness(self, reading: str, context: str) -> float:
        """The log odds that the context and the best conversion are the user's kind of text."""
        return likeness_of(self.decode(reading, context).paths(len(reading))[0])

    def compounds(self, context: str, word: Word) -> bool:
        """Whether `word` makes a compound with the end of `context`, as 記者 does with 新聞."""
        before = self.words_of(context)[-1].surface
        if not is_converted(before[-1]):
            return False
        model = self.scorer.models.characters
        after, alone = (
            model.log_probabilities(
                running_keys(folded_codes(text + word.surface), CHARACTER_ORDER)
            )
            for text in (before, "。\n")
        )
        size = len(word.surface)
        return bool(after[-size:].sum() - alone[-size:].sum() > _COMPOUND)

    def analyse(self, text: str, context: str) -> list[Phrase]:
        """The phrases of written text, with readings in kana."""
        edges = self.decode(text, context, written=True).best(1)[0][1]
        return [
            phrase._replace(reading="".join([word.reading for word in phrase.words]))
            for phrase in phrases_of(edges, text)
        ]


def _with_edge(phrases: tuple[Phrase, ...], edge: Edge, typed: str) -> tuple[Phrase, ...]:
    for word, share in typed_parts(edge.word, typed):
        if phrases and len(phrase_starts((phrases[-1].words[-1], word))) == 1:
            last = Phrase(phrases[-1].reading + share, (*phrases[-1].words, word))
            phrases = (*phrases[:-1], last)
        else:
            phrases = (*phrases, Phrase(share, (word,)))
    return phrases


def phrases_of(edges: Sequence[Edge], typed: str) -> list[Phrase]:
    """The edges that cover `typed`, as phrases."""
    phrases: tuple[Phrase, ...] = ()
    at = 0
    for edge in edges:
        phrases = _with_edge(phrases, edge, typed[at : (at := at + edge.length)])
    return list(phrases)


def path_phrases(path: Path, typed: str) -> list[Phrase]:
    """The same for a path, starting from the phrases of a shorter one."""
    steps, at = [], len(typed)
    while (phrases := path.phrases) is None:
        assert path.previous
        steps.append(path)
        path, at = path.previous, at - path.edge.length
    for step in reversed(steps):
        covered = typed[at : (at := at + step.edge.length)]
        phrases = step.phrases = _with_edge(phrases, step.edge, covered)
    return list(phrases)


def stream(
    convert: Callable[[str, str], list[Phrase]], reading: str, context: str
) -> Iterator[Phrase]:
    """Convert a piece at a time. The end of each is converted again, with what follows it."""
    at = 0
    while at < len(reading):
        phrases = convert(reading[at : at + _PIECE], context)
        settled = at + _PIECE - _LOOKAHEAD if at + _PIECE < len(reading) else len(reading)
        for number, phrase in enumerate(phrases):
            if number and at + len(phrase.reading) > settled:
                break
            at += len(phrase.reading)
            context = (context + phrase.surface)[-CONTEXT_LENGTH:]
            yield phrase
