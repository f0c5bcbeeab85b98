// An editor: the text box, its findings and its views.
import { ask, getJson, loading, say, site } from "./checker.js";
import { button, element, loadStyle } from "./dom.js";
import { TextBox } from "./text-box.js";
import { Views } from "./views.js";

// The findings come at once. The views take longer, so they wait for a real pause.
const [FINDINGS_AFTER, VIEWS_AFTER] = [20, 200];
const MOST_FINDINGS = 100;

await Promise.all(["code-editor/layout.css", "editor.css"].map(loadStyle));

export class Editor {
  node = element("div", { className: "rdf-editing" });
  tools = element("div", { className: "rdf-tools" });
  status = element("p", { className: "rdf-status", role: "status" }, say("Loading the checker…"));
  progress = element("progress", { ariaLabel: say("Loading the checker…") });
  list = element("ul", { className: "rdf-live-findings" });
  notes = element("div", { className: "rdf-not-checked" });
  // It counts the changes, so that an answer about an older text is dropped.
  version = 0;

  constructor({ text, ...options }, { chosen, addTools, isExercise }) {
    Object.assign(this, { options, isExercise, views: new Views(chosen, addTools) });
    const frame = element("div", { className: "highlight" });
    const task = isExercise && element("p", { className: "rdf-task" }, say("Exercise: correct this until it has no findings."));
    this.node.append(this.tools, task || "", frame, this.status, this.progress, this.list, this.notes, this.views.node);
    this.box = new TextBox(frame, text, say("Turtle to check"), () => this.changed());
    this.box.area.addEventListener("beforeinput", (event) => {
      const { selectionStart, selectionEnd, textLength } = this.box.area;
      const added = (event.data ?? event.dataTransfer?.getData("text/plain") ?? "").length;
      if (added && this.refuses(textLength - (selectionEnd - selectionStart) + added)) event.preventDefault();
    });
    loading.addEventListener("progress", ({ detail }) => {
      // Once all has come, Python still has to start.
      if (detail < 1) this.progress.value = detail;
      else this.progress.removeAttribute("value");
    });
  }

  refuses(length) {
    if (length <= site.limit) return false;
    this.version++;
    this.tell(say("Refused: this has more than {limit} characters. Use the command rdf-examples.", site), "refused");
    return true;
  }

  tell(text, state) {
    this.progress.remove();
    this.status.textContent = text;
    this.node.dataset.state = state;
  }

  changed(undecodable = null) {
    const version = ++this.version;
    this.options.undecodable = undecodable;
    this.node.dataset.state = "checking";
    // Their places are those of the old text.
    for (const stale of this.list.querySelectorAll("button")) stale.disabled = true;
    if (this.refuses(this.box.text.length)) return;
    setTimeout(async () => {
      if (await this.check(version, false)) setTimeout(() => this.check(version, true), VIEWS_AFTER);
    }, FINDINGS_AFTER);
  }

  async check(version, withViews) {
    const isCurrent = () => version === this.version;
    try {
      const answer = await ask(() => isCurrent() && ["answer", { ...this.options, text: this.box.text }, withViews]);
      if (isCurrent()) this.show(answer);
      return isCurrent();
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  fail({ message }) {
    this.list.replaceChildren();
    this.views.show([], false);
    this.tell(say("Not checked: {reason}", { reason: message }), "failed");
  }

  show({ findings, triples, notChecked, views }) {
    const isEmpty = !this.box.text.trim();
    const shown = isEmpty ? [] : findings.slice(0, MOST_FINDINGS);
    // With the views the same findings come again, and a reader may be on one of them.
    const key = JSON.stringify([this.version, shown]);
    if (key !== this.shown) {
      this.shown = key;
      this.box.marks.replaceChildren();
      this.box.mark(shown);
      this.list.replaceChildren(...shown.map((finding) => this.item(finding)));
      if (findings.length > MOST_FINDINGS) {
        this.list.append(element("li", {}, say("and {count} more", { count: findings.length - MOST_FINDINGS })));
      }
    }
    this.notes.replaceChildren(...notChecked.map((note) => element("p", {}, note)));
    const verdict = findings.length ? "Findings: {count}." : this.isExercise ? "Solved: no findings. Triples: {triples}." : "No findings. Triples: {triples}.";
    this.tell(isEmpty ? say("There is nothing to check yet.") : say(verdict, { count: findings.length, triples }), views ? "shown" : "checked");
    if (views) this.views.show(views, isEmpty);
  }

  item({ line, column, start, end, severity, message, hint, rule, code, fix }) {
    const place = button(`${line}:${column}`, () => this.box.select(start, end));
    place.title = say("show in the Turtle");
    const name = element("code", {}, rule ?? code);
    const page = Object.hasOwn(site.rules, rule) && new URL(`../../${site.rules[rule]}`, import.meta.url);
    // In a tab of its own, so that the text is not lost.
    const source = page ? element("a", { href: page, target: "_blank" }, name) : name;
    const mend = fix.length && button(say("Fix"), () => this.box.apply(fix));
    const advice = (hint || mend) && element("p", {}, hint && element("em", {}, `${say("Hint:")} `), hint, " ", mend);
    return element("li", { className: `rdf-${severity}` }, element("p", {}, place, ` ${severity}: ${message} `, source), advice);
  }
}

// The example stays in the page, hidden, so that Reset has only to show it again.
export async function edit(example, opener, addTools) {
  const name = example.dataset.edit.split("/").map(encodeURIComponent).join("/");
  const { content, isExercise } = await getJson(`examples/${name}.json`);
  const editor = new Editor(content, { chosen: example.querySelector(".rdf-tab:checked")?.value, addTools, isExercise });
  editor.tools.append(
    button(say("Reset"), () => {
      editor.version++;
      editor.node.remove();
      example.classList.remove("rdf-edited");
      opener.focus();
    }),
  );
  example.classList.add("rdf-edited");
  example.append(editor.node);
  editor.box.area.focus({ preventScroll: true });
  editor.node.scrollIntoView({ block: "nearest" });
  editor.changed(content.undecodable);
}
