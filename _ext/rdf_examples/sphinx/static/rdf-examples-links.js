// Links that open one view of an example: "#name/diagram", or "#name/turtle/ore:proxyIn" to mark a term as well.
// The page's own links are plain "#name", which works without a script. This adds the rest to them.
(() => {
  "use strict";

  const CODE_VIEWS = ["turtle", "jsonld"];
  const TYPE_KEYWORDS = ["a", "@type"];
  const all = (root, selector) => [...root.querySelectorAll(selector)];
  // An open editor has tabs of its own, and hides the published ones.
  const tabsOf = (example) => all(example.querySelector(".rdf-live") ?? example, ".rdf-tab");
  const localName = (name) => name.split(/[:#/]/).pop();
  // The example for each anchor.
  const examples = new Map();

  function addViewTo(permalink) {
    const example = permalink.closest(".rdf-example");
    const anchor = permalink.getAttribute("href").slice(1);
    if (!examples.has(anchor)) examples.set(anchor, example);
    const update = () => {
      const tab = tabsOf(example).find(({ checked }) => checked);
      permalink.setAttribute("href", tab ? `#${anchor}/${encodeURIComponent(tab.value)}` : `#${anchor}`);
    };
    // A tab can change with no event, so the address is set just before the link is followed or copied.
    for (const type of ["pointerenter", "focus", "contextmenu", "click"]) permalink.addEventListener(type, update);
  }

  function addTermsTo(text) {
    const link = text.closest("a");
    const names = text.dataset.rdfTerms.split(" ").map((name) => encodeURIComponent(name).replaceAll("%3A", ":"));
    link?.setAttribute("href", `${link.getAttribute("href")}/turtle/${names.join(",")}`);
  }

  // Returns the tokens of a panel's code, except those in a JSON-LD context, which only declares its terms.
  function tokensOfData(panel) {
    const tokens = [];
    let depth = null; // Of the brackets within a context.
    const walker = document.createTreeWalker(panel, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { data, parentElement } = walker.currentNode;
      const token = parentElement.closest("pre :is(.nt, .nc, .k, .s2)");
      if (depth === null) {
        if (token?.matches(".k") && token.textContent === '"@context"') depth = 0;
        else if (token) tokens.push(token);
      } else if (!token) {
        for (const mark of data.match(/[[\]{},]/g) ?? []) {
          if (mark !== ",") depth += "[{".includes(mark) ? 1 : -1;
          if (depth <= 0) {
            depth = null;
            break;
          }
        }
      }
    }
    return tokens;
  }

  // Returns the tokens that spell a term. JSON-LD may spell it another way, so the local name is the fallback.
  function tokensFor(panel, name) {
    const tokens = tokensOfData(panel);
    const spelling = (token) => token.textContent.replace(/^["<]|[">]$/g, "");
    const spellings = name === "rdf:type" ? [name, ...TYPE_KEYWORDS] : [name];
    const exact = tokens.filter((token) => spellings.includes(spelling(token)));
    return exact.length ? exact : tokens.filter((token) => localName(spelling(token)) === localName(name));
  }

  function readFragment() {
    const [anchor, view, names = ""] = location.hash.slice(1).split("/");
    try {
      return {
        example: view && examples.get(decodeURIComponent(anchor)),
        anchor: decodeURIComponent(anchor),
        view: decodeURIComponent(view),
        names: names.split(",").filter(Boolean).map(decodeURIComponent),
      };
    } catch {
      return {}; // A broken escape: this is no link of ours.
    }
  }

  function follow() {
    for (const token of all(document, ".rdf-linked")) token.classList.remove("rdf-linked");
    const { example, anchor, view, names } = readFragment();
    if (!example) return;
    const wanted = names.length ? [view, ...CODE_VIEWS, "diagram"] : [view];
    const tab = wanted.map((name) => tabsOf(example).find(({ value }) => value === name)).find(Boolean);
    if (tab) tab.checked = true;
    const panel = tab?.parentElement.querySelector(`.rdf-panel[data-view="${CSS.escape(tab.value)}"]`);
    for (const name of panel ? names : []) {
      for (const token of tokensFor(panel, name)) token.classList.add("rdf-linked");
    }
    // The anchor is on the caption's wrapper, if there is one.
    const start = document.getElementById(anchor) ?? example;
    start.scrollIntoView({ behavior: "instant" });
    const first = example.querySelector(".rdf-linked");
    const place = first?.getBoundingClientRect();
    if (first && (place.bottom > innerHeight * 0.8 || place.right > panel.getBoundingClientRect().right)) {
      first.scrollIntoView({ block: "center", inline: "nearest", behavior: "instant" });
    }
    // As after a plain link, the Tab key goes on from here.
    tab?.focus({ preventScroll: true });
  }

  function start() {
    all(document, ".rdf-permalink").forEach(addViewTo);
    all(document, "[data-rdf-terms]").forEach(addTermsTo);
    addEventListener("hashchange", follow);
    // A link to the address that is already open causes no hashchange.
    document.addEventListener("click", ({ target }) => target.closest?.("a")?.href === location.href && follow());
    follow();
  }

  if (document.readyState === "loading") document.addEventListener("DOMContentLoaded", start);
  else start();
})();
