"""Each page of the guidelines links its first use of a term to the glossary."""

from collections import Counter


def linked_terms(page):
    return [link["href"].partition("#term-")[2] for link in page.select("article a[href*='glossary.html#term-']")]


def test_a_page_links_each_term_once(guidelines):
    counts = Counter(linked_terms(guidelines.page("source/storage/layout")))
    assert {"Fedora", "container", "Proxy"} <= counts.keys()
    assert set(counts.values()) == {1}


def test_the_first_use_is_the_one_that_is_linked(guidelines):
    first = next(text for text in guidelines.page("index").select("article p") if "Fedora" in text.text)
    assert first.select_one("a[href$='#term-Fedora']").text == "Fedora"


def test_the_extensions_manual_is_left_alone(guidelines):
    assert "File" not in linked_terms(guidelines.page("docs/command"))


def test_a_word_in_a_longer_term_is_not_linked_alone(guidelines):
    page = guidelines.page("source/components/collection")
    assert page.select_one("article a[href$='#term-finding-aid']").text == "finding aid"
    for link in page.select("article a[href$='#term-finding']"):
        assert not link.next_sibling.startswith(" aid")
