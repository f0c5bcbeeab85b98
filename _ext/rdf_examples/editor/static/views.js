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
  code: ({ html, text }) => element("div", { className: "highlight" }, element("pre", html ? { innerHTML: html } : {}, text)),
  diagram: ({ html }) => element("div", { className: "rdf-diagram", tabIndex: 0, role: "group", ariaLabel: say("Diagram"), innerHTML: html }),
};

export class Views {
  group = `rdf-live-${++groups}`;
  node = element("div", { className: "rdf-tabs rdf-live", role: "group", ariaLabel: say("Views of this example") });

  constructor(chosen, addTools) {
    Object.assign(this, { chosen, addTools });
    this.node.addEventListener("change", ({ target }) => (this.chosen = target.value));
  }

  // While the text cannot be read, the last views stay, and are dimmed.
  show(views, isEmpty) {
    this.node.classList.toggle("rdf-stale", !views.length && !isEmpty);
    if (!views.length && !isEmpty) return;
    const hadFocus = this.node.contains(document.activeElement);
    const names = views.map((view) => view.name);
    const chosen = [this.chosen, "diagram", names[0]].find((name) => names.includes(name));
    this.node.replaceChildren(...views.flatMap((view) => this.tab(view, view.name === chosen)));
    if (hadFocus) this.node.querySelector(":checked")?.focus();
  }

  tab({ name, title, blocks, files }, checked) {
    const id = `${this.group}/${name}`;
    const body = blocks.flatMap((block) => BLOCKS[block.kind](block));
    const panel = element("div", { className: "rdf-panel" }, ...(files ? [element("div", { className: "rdf-added" }, ...body)] : body));
    panel.dataset.view = name;
    this.addTools(panel, files);
    const input = element("input", { className: "rdf-tab", type: "radio", name: this.group, id, value: name, checked });
    return [input, element("label", { htmlFor: id }, title), panel];
  }
}
