"""Warnings and events in another language.

They are recorded in English, in run files that outlive any version. So a language gives English sentences with
blanks, each with its translation, and a sentence that matches none of them is shown as it was recorded.
"""

import re
from collections.abc import Callable, Mapping

_BLANK = re.compile(r"\{([a-z]+)\}")
_SENTENCE_END = re.compile(r"(?<=[.?]) (?=[A-Zσ])")
_LONGEST = 300  # characters of a sentence. With few blanks, this bounds the time that a match can take
_MOST_BLANKS = 5


class Phrases:
    def __init__(self, translations: Mapping[str, str]) -> None:
        # The sentence with the most words of its own is the most particular, and is tried first.
        self._entries = sorted(
            ((_BLANK.split(english), text) for english, text in translations.items()),
            key=lambda entry: -len("".join(entry[0][::2])),
        )

    @staticmethod
    def fault(english: str) -> str | None:
        words, blanks = _BLANK.split(english)[::2], _BLANK.findall(english)
        if re.search("[{}]", "".join(words)) or len(set(blanks)) < len(blanks):
            return "give each blank a name of its own in small letters, like {count}"
        if not "".join(words).strip() or not all(words[1:-1]) or len(blanks) > _MOST_BLANKS:
            return f"write the English sentence, with words between its blanks, and at most {_MOST_BLANKS} of those"
        return None

    def translate(self, text: str, inline: Callable[[str], str]) -> str | None:
        """None if no sentence of it is known. `inline` sets what stays English within the translation."""
        sentences = _SENTENCE_END.split(text)
        found = [self._sentence(sentence, inline) for sentence in sentences]
        if not any(found):
            return None
        return " ".join(known or inline(sentence) for known, sentence in zip(found, sentences, strict=True))

    def _sentence(self, sentence: str, inline: Callable[[str], str]) -> str | None:
        for parts, translation in self._entries if len(sentence) <= _LONGEST else ():
            words, names = parts[::2], parts[1::2]
            if not all(word.lower() in sentence.lower() for word in words):
                continue
            if match := re.fullmatch("(.+?)".join(map(re.escape, words)), sentence, re.IGNORECASE):
                values = [self._sentence(value, inline) or inline(value) for value in match.groups()]
                return translation.format_map(dict(zip(names, values, strict=True)))
        return None
