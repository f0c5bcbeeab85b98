"""The main paths in Firefox. Every other browser test uses Chromium."""

from tests.firefox import firefox_tab

BOOK = "#recipe-book"
TEXT = f"{BOOK} textarea"


def test_switch_tabs_follow_a_link_edit_and_keep_the_draft(site_url, tmp_path):
    with firefox_tab(tmp_path) as tab:
        tab.goto(f"{site_url}source/recipes/book.html")
        tab.click(f"{BOOK} label", "Diagram")
        tab.find(f"{BOOK} .rdf-card")
        tab.click(f"{BOOK} .rdf-permalink")
        link = tab.evaluate("location.href")
        tab.click(f"{BOOK} label", "JSON-LD")
        tab.find(f"{BOOK} pre", '"@context"')
        assert not tab.evaluate(f"document.querySelector('{BOOK} .rdf-card').checkVisibility()")

        tab.goto(f"{site_url}source/introduction.html")
        tab.goto(link)
        tab.find(f"{BOOK} .rdf-card")

        tab.click(f"{BOOK} button", "Edit")
        tab.find(f"{BOOK} .rdf-status", "No findings")
        tab.evaluate(f"""{{
            const area = document.querySelector("{TEXT}");
            const start = area.value.indexOf("FileSet ;");
            area.focus();
            area.setSelectionRange(start, start + "FileSet ;".length);
        }}""")
        tab.type("Fileset ;")
        tab.find(f"{BOOK} .rdf-live-findings", "pcdmworks:Fileset is not in")
        edited = tab.find(TEXT, "pcdmworks:Fileset ;", then="?.value")

        tab.reload()
        assert tab.find(TEXT, then="?.value") == edited
        assert tab.errors == []
