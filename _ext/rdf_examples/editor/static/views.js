// The views of the text that is being edited, in the markup that the build gives an example's own.
import { say } from "./checker.js";
import { element } from "./dom.js";

let groups = 0;

function outline({ heading, numbered, items }) {
  const lists = [element(numbered ? "ol" : "ul")];
  for (const [text, depth, note] of items) {
    lists.length = Math.min(lists.length, Math.max(depth, 0) + 1);
    if (lists.length <= depth) lists.push(lists.at(-1).lastChild?.appendChild(element("ul")) ?? lists.at(-1));
    lists.at(-1).append(element("li", {}, element("p", {}, text, note && " ", note && element("em", {}, `(${note})`))));
  }
  return [element("p", {}, element("strong", {}, heading)), lists[0]];
}

const row = (tag) => (cells) => element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));

// `html` comes from the code that writes the site's own pages, and is escaped there.
const BLOCKS = {
  outline,
  paragraph: ({ text }) => element("p", {}, text),
  table: ({ header, rows }) =>
    element("table", { className: "docutils" }, element("thead", {}, row("th")(header)), element("tbody", {}, ...rows.map(row("td")))),
  code: ({ html, text }) =>
    element("div", { className: "highlight" }, element("pre", { tabIndex: 0, ...(html && { innerHTML: html }) }, text)),
};

const hasCode = (view) => view.blocks.some(({ kind }) => kind === "code");

// A view's tab and panel. They outlast each change of the text, and so do the scrolling, the zoom and the viewer.
class Tab {
  note = element("p", { className: "rdf-old", hidden: true }, say("Old: this is from an earlier text."));

  constructor(view, group, addTools) {
    const id = `${group}/${view.name}`;
    this.isDiagram = view.blocks[0]?.kind === "diagram";
    this.body = this.isDiagram
      ? element("div", { className: "rdf-diagram", role: "group", ariaLabel: say("Diagram"), tabIndex: 0 })
      : element("div", { className: view.files ? "rdf-added" : "rdf-code", tabIndex: hasCode(view) ? -1 : 0 });
    this.input = element("input", { className: "rdf-tab", type: "radio", name: group, id, value: view.name });
    this.panel = element("div", { className: "rdf-panel" }, this.note, this.body);
    this.panel.dataset.view = view.name;
    this.nodes = [this.input, element("label", { htmlFor: id }, view.title), this.panel];
    this.fill(view);
    addTools(this.panel);
  }

  set isOld(value) {
    this.note.hidden = !value;
    this.panel.classList.toggle("rdf-stale", value);
  }

  fill(view) {
    if (JSON.stringify(view) === JSON.stringify(this.view)) return;
    this.view = view;
    const scrolling = () => [this.body, ...this.body.querySelectorAll("pre")];
    const before = scrolling().map((node) => [node.scrollLeft, node.scrollTop, node === document.activeElement]);
    if (this.isDiagram) this.draw(view.blocks[0].html);
    else this.body.replaceChildren(...view.blocks.flatMap((block) => BLOCKS[block.kind](block)));
    scrolling().forEach((node, index) => {
      const [left, top, hadFocus] = before[index] ?? [0, 0];
      node.scrollTo({ left, top, behavior: "instant" });
      if (hadFocus) node.focus({ preventScroll: true });
    });
    this.panel.rdfFiles = view.files;
    this.panel.querySelector("iframe")?.dispatchEvent(new Event("rdf-changed"));
  }

  draw(html) {
    const zoom = this.body.classList.contains("rdf-zoomed") && this.body.querySelector("svg").style.cssText;
    this.body.innerHTML = html;
    if (zoom) this.body.querySelector("svg").style.cssText = zoom;
  }

  remove() {
    for (const node of this.nodes) node.remove();
  }
}

export class Views {
  group = `rdf-live-${++groups}`;
  node = element("div", { className: "rdf-tabs rdf-live", role: "group", ariaLabel: say("Views of this example") });
  tabs = new Map();

  constructor(chosen, addTools) {
    Object.assign(this, { chosen, addTools });
    this.node.addEventListener("change", ({ target }) => (this.chosen = target.value));
  }

  clear() {
    this.show([], { keepsOthers: false });
  }

  // With `keepsOthers`, a view that cannot be made now stays as it was, and is marked as old.
  show(views, { keepsOthers }) {
    const hadFocus = this.node.contains(document.activeElement);
    const fresh = new Map(views.map((view) => [view.name, view]));
    for (const [name, tab] of this.tabs) {
      // Its buttons depend on whether it has code.
      if (fresh.has(name) && hasCode(fresh.get(name)) === hasCode(tab.view)) continue;
      if (keepsOthers && (!fresh.has(name) || hasCode(tab.view))) {
        tab.isOld = true;
        fresh.delete(name);
      } else {
        tab.remove();
        this.tabs.delete(name);
      }
    }
    // A tab that is there is never moved, since that would reload its viewer.
    let previous = null;
    for (const { name } of views) {
      if (fresh.has(name)) this.put(fresh.get(name), previous);
      previous = this.tabs.get(name);
    }
    const chosen = [this.chosen, "diagram", ...this.tabs.keys()].find((name) => this.tabs.has(name));
    if (!chosen) return;
    this.tabs.get(chosen).input.checked = true;
    if (hadFocus && !this.node.contains(document.activeElement)) this.tabs.get(chosen).input.focus();
  }

  put(view, previous) {
    if (!this.tabs.has(view.name)) {
      const tab = new Tab(view, this.group, this.addTools);
      if (previous) previous.panel.after(...tab.nodes);
      else this.node.prepend(...tab.nodes);
      this.tabs.set(view.name, tab);
    }
    this.tabs.get(view.name).fill(view);
    this.tabs.get(view.name).isOld = false;
  }
}
