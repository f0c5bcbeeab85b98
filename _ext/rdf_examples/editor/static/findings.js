// The list of findings under the text box, and what was not checked.
import { say, site } from "./checker.js";
import { button, element } from "./dom.js";

const MOST = 100;

export class Findings {
  list = element("ul", { className: "rdf-live-findings" });
  notes = element("div", { className: "rdf-not-checked" });
  node = element("div", { className: "rdf-results" }, this.list, this.notes);
  onContextWanted = () => {};

  constructor(box) {
    this.box = box;
  }

  // Disable the buttons, whose positions refer to the old text.
  disable() {
    for (const stale of this.list.querySelectorAll("button")) stale.disabled = true;
  }

  show(findings, notChecked, version) {
    this.notes.replaceChildren(...notChecked.map((note) => element("p", {}, note)));
    const shown = findings.slice(0, MOST);
    // The same findings arrive again with the views. Do not redraw them, since one may have the focus.
    const key = JSON.stringify([version, shown]);
    if (key === this.key) return;
    this.key = key;
    this.box.mark(shown);
    this.list.replaceChildren(...shown.map((finding) => this.item(finding)));
    if (findings.length > MOST) this.list.append(element("li", {}, say("and {count} more", { count: findings.length - MOST })));
  }

  item({ line, column, start, end, severity, message, hint, rule, code, fix, suggestion, excerpt, context }) {
    // A finding in a large file has an excerpt, since its text is not in the box.
    const isInBox = excerpt === undefined;
    const place = isInBox ? button(`${line}:${column}`, () => this.box.select(start, end)) : element("b", {}, `${line}:${column}`);
    if (isInBox) place.title = say("show in the Turtle");
    const name = element("code", {}, rule ?? code);
    const page = Object.hasOwn(site.rules, rule) && new URL(`../../${site.rules[rule]}`, import.meta.url);
    // In a tab of its own, so that the reader keeps their place in the text.
    const source = page ? element("a", { href: page, target: "_blank" }, name) : name;
    const choose = context && button(say("Choose a copy of the context"), () => this.onContextWanted(context));
    const accept = suggestion && button(say("Use {name}", { name: suggestion }), () => this.mend([[start, end, suggestion]]));
    const mend = fix.length ? button(say("Fix"), () => this.mend(fix)) : accept || choose;
    const quote = excerpt && element("p", { className: "rdf-excerpt" }, excerpt);
    const advice = (hint || mend) && element("p", {}, hint && element("em", {}, `${say("Hint:")} `), hint, " ", mend);
    return element("li", { className: `rdf-${severity}` }, element("p", {}, place, ` ${severity}: ${message} `, source), quote, advice);
  }

  mend(edits) {
    this.box.apply(edits);
    this.box.select(this.box.area.selectionEnd, this.box.area.selectionEnd);
  }
}
