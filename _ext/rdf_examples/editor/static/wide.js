// On a wide window the editor takes the window's width. It lies in the top layer, where no theme can clip it,
// over the room that its example keeps in the page.
import { say } from "./checker.js";
import { button } from "./dom.js";

const WIDE = matchMedia("screen and (min-width: 1000px)");

// Returns a function that undoes the widening.
export function widen(node, example, backgroundOf) {
  if (!node.showPopover) return () => {};

  // A wide editor covers the site's menu, so the reader must be able to put it back in the page's column.
  let isWanted = true;
  const toggle = button(say("Wide"), () => {
    isWanted = !isWanted;
    place();
    toggle.focus();
  });
  node.querySelector(".rdf-tools").prepend(toggle);

  function place() {
    toggle.hidden = !WIDE.matches;
    toggle.ariaPressed = String(isWanted);
    // An example in a closed tab or fold has no room to lie over.
    const isWide = isWanted && WIDE.matches && (example.checkVisibility?.() ?? true);
    if (isWide !== example.classList.contains("rdf-wide")) {
      example.classList.toggle("rdf-wide", isWide);
      node.popover = isWide ? "manual" : null;
      if (isWide) node.showPopover();
    }
    node.style.top = isWide ? `${example.getBoundingClientRect().bottom + scrollY - node.offsetHeight}px` : "";
    node.style.setProperty("--rdf-background", backgroundOf(example));
  }

  const sizes = new ResizeObserver(() => requestAnimationFrame(() => node.isConnected && place()));
  for (let outer = example; outer; outer = outer.parentElement) sizes.observe(outer);
  // A theme's switch for dark mode sets an attribute on one of these.
  const themes = new MutationObserver(place);
  for (const outer of [document.documentElement, document.body]) themes.observe(outer, { attributes: true });
  const ending = new AbortController();
  const { signal } = ending;
  for (const query of [WIDE, matchMedia("(prefers-color-scheme: dark)")]) query.addEventListener("change", place, { signal });
  // A theme may fade its colours, or scroll a box and not the window.
  for (const name of ["transitionend", "scroll", "toggle"]) {
    document.addEventListener(name, ({ target }) => target !== document && target.contains(example) && place(), { capture: true, signal });
  }
  place();

  return () => {
    sizes.disconnect();
    themes.disconnect();
    ending.abort();
    example.classList.remove("rdf-wide");
  };
}
