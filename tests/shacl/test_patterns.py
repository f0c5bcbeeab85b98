"""`sh:pattern`: what its classes mean, and that none runs for long."""

import random
import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from string import ascii_lowercase

import pytest

from rdf_examples.shacl.patterns import BadPattern, TooSlow, automaton, compiled
from rdf_examples.shacl.patterns.automaton import Automaton
from rdf_examples.shacl.patterns.syntax_tree import parse
from tests.support import run_command, with_its_prefixes

CHARACTERS = "abcABz_-:.+^]\\ \t\n\x0b\xa0éÉ·7٣½λ\U00010400"
# XML Schema's definitions, put as questions about one character.
ESCAPES = {
    r"\d": lambda char: unicodedata.category(char) == "Nd",
    r"\w": lambda char: unicodedata.category(char)[0] not in "PZC",
    r"\s": lambda char: char in " \t\n\r",
    r"\i": lambda char: char in "abcABz_:éÉ٣λ\U00010400",
    r"\c": lambda char: char in "abcABz_:éÉ٣λ\U00010400-.·7",
    r"\p{Lu}": lambda char: unicodedata.category(char) == "Lu",
    r"\p{N}": lambda char: unicodedata.category(char)[0] == "N",
    r"\p{IsBasicLatin}": str.isascii,
}
RANGES = {"a": "a", "a-c": "abc", "B": "B", r"\-": "-", r"\]": "]", r"\\": "\\", r"\n": "\n", "é": "é", r"\^": "^"}


def some_class(chance, ignores_case, depth=0):
    """Its text, and the characters that it has."""
    text, members = "", set()
    for part in chance.sample([*ESCAPES, *RANGES], chance.randint(1, 3)):
        if part in RANGES:
            members |= set(RANGES[part] + RANGES[part].swapcase() * ignores_case)
        elif chance.random() < 0.5:
            members |= set(filter(ESCAPES[part], CHARACTERS))
        else:
            members |= {char for char in CHARACTERS if not ESCAPES[part](char)}
            part = part[:2].upper() + part[2:]
        text += part
    if chance.random() < 0.5:
        text, members = f"^{text}", set(CHARACTERS) - members
    if depth < 2 and chance.random() < 0.3:
        inner, others = some_class(chance, ignores_case, depth + 1)
        text, members = f"{text}-{inner}", members - others
    return f"[{text}]", members & set(CHARACTERS)


@pytest.mark.parametrize("flags", ["", "i"])
def test_a_class_has_the_characters_that_xpath_gives_it(flags):
    chance = random.Random(1)
    for _ in range(30):
        text, members = some_class(chance, flags == "i")
        assert set(filter(compiled(f"^{text}$", flags).search, CHARACTERS)) == members, text


def some_pattern(chance, depth=0):
    def piece():
        if depth > 1 or chance.random() < 0.6:
            if chance.random() < 0.25:
                return chance.choice(["^", "$", r"\b", r"\B", r"\Z", "(?<=a)", "(?<!b )"])
            atom = chance.choice(["a", "b", "A", ".", "[ab]", "[^a]", " ", r"\n"])
            return atom + chance.choice(["", "", "*", "+", "?", "*?", "{2}", "{1,2}", "++"])
        inner = "|".join(some_pattern(chance, depth + 1) for _ in range(chance.randint(1, 2)))
        return chance.choice(["(?:%s)", "(?:%s)*", "(?:%s)+", "(?:%s){0,2}", "(?=%s)", "(?!%s)", "(?i:%s)"]) % inner

    return "".join(piece() for _ in range(chance.randint(1, 3)))


def test_the_automaton_answers_as_backtracking_does():
    chance = random.Random(1)
    frames = ["%s", "^(?:%s)$", r"(%s)b?\1$", r"^(a)?%s(?(1)b|a)", r"^(?>a+|b)%s", r"(?=(.b?))%s\1", r"(a(?=b).)%s\1"]
    for _ in range(300):
        pattern, flags = chance.choice(frames) % some_pattern(chance), chance.choice([0, re.M, re.S, re.I])
        search = Automaton(parse(re.compile(pattern, flags))).search
        for _ in range(12):
            text = "".join(chance.choices("aabbA \n", k=chance.randint(0, 6)))
            assert search(text) == bool(re.search(pattern, text, flags)), (pattern, flags, text)


@pytest.mark.parametrize(
    "pattern",
    [
        *(r"^a{,2}b{2,}$", r"^a{}|b{,}{$", r"^[]a][^]b]$", r"^\141\x62?\u0061?\N{SPACE}?$", r"^a(?#\))+$", r"^a|^b"),
        *("(?x) ^a +  # b|\n [ ] b", r"(?i)a(?-i:a)", r"^(?a:\w)\w$", r"(?P<n>a|b)(?P=n)(?(n) )", r"(a|b)a(?<=\1a)$"),
        *(r"^(a+ ?){2,3}$", r"(a+? ?){1,2}b", r"^((a|aa){1,2}b?){1,2}$", r"^(?>(a|aa){1,2})a$", r"^(a{1,2}+b?){1,2}$"),
    ],
)
def test_the_automaton_reads_syntax_and_counts_as_re_does(pattern):
    regex = re.compile(pattern)
    search = Automaton(parse(regex)).search
    for text in ("".join(letters) for length in range(5) for letters in product("abAé {", repeat=length)):
        assert search(text) == bool(regex.search(text)), text


def some_words(count):
    chance = random.Random(1)
    return " ".join("".join(chance.choices(ascii_lowercase, k=chance.randint(2, 12))) for _ in range(count))


@pytest.mark.parametrize(
    ("pattern", "text", "matches"),
    [
        (r"^(\S+\s*){1,300}$", some_words(250), True),
        (r"^(\S+\s*){1,300}$", some_words(301), False),
        (r"^(\S+\s*){1,250}$", some_words(250), True),
        (r"^(\S+\s*){1,249}$", some_words(250), False),
        (r"^(\w+\s*){1,300}$", some_words(250) + "!", False),
        (r"(\S+?\s*){1,300}!", some_words(250), False),
        (r"^(?=(\S+\s*){1,249}$)", some_words(250), False),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_limit_on_words_gets_its_answer(pattern, text, matches):
    assert compiled(pattern).search(text) == matches


@pytest.mark.parametrize(
    ("pattern", "matching", "other"),
    [
        (r"^(?!0000)[0-9]{4}-[0-9]{2}$", "1931-07", "0000-07"),
        (r"^(?!X)\p{Lu}\w+\z", "Éa_b", "Xa"),
        (r"^(?!b)[a-z-[aeiou]]$", "c", "e"),
        (r"^(?<sign>[+-[])\x41$", "[A", "aA"),
        (r"^[\w-.]+$", "a-b.c", "a,b"),
        (r"^[^\W\d]+$", "née", "no1"),
        (r"^(a)?(b)\1\20$", "bb0", "abb0"),
        (r"^([A-Za-z]+ ?)+$", "Earthenware storage vessel " * 9, "Earthenware storage vessel " * 9 + "!"),
        (r"^(?=(a|aa)+$)", "a" * 99, "a" * 99 + "b"),
        (r"\s*a*\s*a*\s*b$", " " * 9999 + "b", " " * 9999),
        (r"^.{2,50000}$", "a" * 50000, "a" * 50001),
    ],
    ids=lambda text: text[:30],
)
def test_a_pattern_gets_its_answer(pattern, matching, other):
    assert (compiled(pattern).search(matching), compiled(pattern).search(other)) == (True, False)


@pytest.mark.parametrize(
    "pattern", ["[a", "[]", "[z-a]", r"\p{Nope}", r"\p", "[[:alpha:]]", "[a-z&&[^b]]", "a\\", r"\1"]
)
def test_a_pattern_is_refused_rather_than_misread(pattern):
    with pytest.raises(BadPattern):
        compiled(pattern)


def test_one_that_is_too_slow_is_a_finding_at_the_shape(project):
    pattern, slow = r"^(.*)(.*)(.*)(.*)\4\3\2\1!$", "Earthenware storage vessel with decorated shoulders, chipped"
    shape = f"ex:S sh:targetSubjectsOf ex:name ; sh:path ex:name ; sh:maxCount 1 ;\n sh:pattern {pattern!r} ."
    project.write("shapes.ttl", with_its_prefixes(shape))
    project.write("a.ttl", with_its_prefixes("".join(f'\nex:pot ex:name "{slow} {n}" .' for n in range(200))))
    ran = run_command("check", project.source / "a.ttl", "--shapes", project.source / "shapes.ttl", "--format", "json")
    assert sorted((name, code) for name, *_, code in ran.reports) == [
        ("a.ttl", "shape"),
        ("shapes.ttl", "invalid-shape"),
    ]
    assert "takes too long" in ran.out


def test_slow_values_share_one_allowance_in_any_thread(monkeypatch):
    monkeypatch.setattr(automaton, "_ALLOWANCE", 20_000)
    search = Automaton(parse(re.compile(r"^(.*)(.*)(.*)\3\2\1!$"))).search
    assert not search("abcdefgh")
    with ThreadPoolExecutor() as pool, pytest.raises(TooSlow):
        pool.submit(lambda: [search(f"abcde{number}") for number in range(100, 200)]).result()


def test_an_everyday_pattern_that_looks_around_never_uses_the_allowance_up(monkeypatch):
    monkeypatch.setattr(automaton, "_ALLOWANCE", 2_000)
    label = "(?!-)[a-z0-9-]{1,63}(?<!-)"
    search = Automaton(parse(re.compile(rf"^(?=.{{4,253}}$){label}(\.{label})*$"))).search
    assert all(search(f"kiln-{number}.pottery.example.org") for number in range(500))
