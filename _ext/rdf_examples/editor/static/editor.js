// An editor: the text box, its findings and its views.
import { ask, loading, say, site } from "./checker.js";
import { Completion } from "./completion.js";
import { button, element, loadStyle } from "./dom.js";
import { Findings } from "./findings.js";
import { TextBox } from "./text-box.js";
import { Views } from "./views.js";
import { widen } from "./wide.js";

// The findings come at once. The views take longer, so they wait for a real pause.
const [FINDINGS_AFTER, VIEWS_AFTER] = [20, 200];
const OUTCOME_STAYS = 5000;
const GAP = 8;

await Promise.all(["code-editor/layout.css", "editor.css"].map(loadStyle));

export class Editor {
  node = element("div", { className: "rdf-editing" });
  // The result of the last button pressed.
  outcome = element("span", { className: "rdf-outcome", role: "status" });
  keys = element("span", { className: "rdf-keys" }, say("Ctrl+Space suggests a name"));
  tools = element("div", { className: "rdf-tools" }, this.keys, this.outcome);
  notices = element("div", { className: "rdf-notices" });
  status = element("p", { className: "rdf-status", role: "status" }, say("Loading the checker…"));
  progress = element("progress", { ariaLabel: say("Loading the checker…") });
  // It counts the changes, so that an answer about an older text is dropped.
  version = 0;
  // The last answer about the text as it stands.
  answer = null;
  onChange = () => {};
  onAnswer = () => {};

  // `page` has what the page's own script can do: addTools, copy and backgroundOf.
  constructor({ text, ...options }, page, { chosen, isExercise } = {}) {
    Object.assign(this, { options, page, isExercise, views: new Views(chosen, page.addTools) });
    const frame = element("div", { className: "highlight" });
    this.box = new TextBox(frame, text, say("Turtle to check"), () => {
      this.changed();
      this.onChange();
    });
    this.findings = new Findings(this.box);
    const writing = element("div", { className: "rdf-writing" }, frame, this.status, this.progress, this.findings.node);
    this.completion = new Completion(this.box, writing, () => this.request);
    this.node.append(this.tools, this.notices, writing, this.views.node);
    this.box.area.addEventListener("beforeinput", (event) => {
      const { selectionStart, selectionEnd, textLength } = this.box.area;
      const added = (event.data ?? event.dataTransfer?.getData("text/plain") ?? "").length;
      if (added && this.refuses(textLength - (selectionEnd - selectionStart) + added)) event.preventDefault();
    });
    loading.addEventListener("progress", this.showProgress);
  }

  get request() {
    return { ...this.options, text: this.box.text };
  }

  showProgress = ({ detail }) => {
    if (!this.progress.isConnected) return;
    if (detail < 1) this.progress.value = detail;
    else this.progress.removeAttribute("value"); // Everything is downloaded, and Python still has to start.
    const words = detail < 1 ? say("Loading the checker…") : say("Starting the checker…");
    if (this.status.textContent !== words) this.status.textContent = words;
  };

  // What `example` showed stays in the page, hidden.
  open(example) {
    example.classList.add("rdf-edited");
    example.append(this.node);
    this.stopWidening = widen(this.node, example, this.page.backgroundOf);
  }

  reveal() {
    const example = this.node.parentElement;
    example.scrollIntoView({ block: example.offsetHeight < innerHeight ? "nearest" : "start", behavior: "instant" });
    // A theme's scrolling leaves room for its header. A wide editor covers the header, so it can use the whole window.
    const below = example.getBoundingClientRect().bottom + GAP - innerHeight;
    if (example.classList.contains("rdf-wide") && below > 0) scrollBy({ top: below, behavior: "instant" });
  }

  close() {
    this.version++;
    loading.removeEventListener("progress", this.showProgress);
    this.stopWidening();
    this.node.parentElement.classList.remove("rdf-edited");
    this.node.remove();
  }

  report(outcome) {
    this.outcome.textContent = outcome;
    clearTimeout(this.outcomeTimer);
    this.outcomeTimer = setTimeout(() => (this.outcome.textContent = ""), OUTCOME_STAYS);
  }

  // `getText` may give nothing, after it has reported why.
  copyButton(label, getText) {
    return button(label, async () => {
      const text = await getText();
      if (text !== null) this.report((await this.page.copy(text)) ? say("Copied") : say("Could not copy"));
    });
  }

  refuses(length) {
    if (length <= site.limit) return false;
    this.version++;
    this.tell(say("Refused: this has more than {limit} characters. Use the command rdf-examples.", site), "refused");
    return true;
  }

  // Clear the findings and views, when the text is replaced by an unrelated one.
  clear() {
    this.version++;
    this.findings.show([], [], this.version);
    this.views.clear();
  }

  tell(text, state) {
    this.progress.remove();
    this.status.textContent = text;
    this.node.dataset.state = state;
  }

  changed(undecodable = null) {
    const version = ++this.version;
    this.options.undecodable = undecodable;
    this.answer = null;
    this.node.dataset.state = "checking";
    this.findings.disable();
    if (this.refuses(this.box.text.length)) return;
    setTimeout(async () => {
      if (await this.check(version, false)) setTimeout(() => this.check(version, true), VIEWS_AFTER);
    }, FINDINGS_AFTER);
  }

  async check(version, withViews) {
    const isCurrent = () => version === this.version;
    try {
      const answer = await ask(() => isCurrent() && ["answer", this.request, withViews]);
      if (isCurrent()) this.show(answer);
      return isCurrent();
    } catch (error) {
      this.fail(error);
      return false;
    }
  }

  fail({ message }) {
    this.findings.show([], [], this.version);
    this.views.show([], { keepsOthers: true });
    this.tell(say("Not checked: {reason}", { reason: message }), "failed");
  }

  show(answer) {
    const { findings, notChecked, views, format } = (this.answer = answer);
    const isEmpty = !this.box.text.trim();
    this.box.isTurtle = format === "Turtle";
    this.keys.style.visibility = format === "Turtle" ? "" : "hidden";
    this.findings.show(isEmpty ? [] : findings, notChecked, this.version);
    this.tell(isEmpty ? say("There is nothing to check yet.") : this.verdict(answer), views ? "shown" : "checked");
    if (views) this.views.show(views, { keepsOthers: !isEmpty && findings.some(({ severity }) => severity !== "note") });
    this.onAnswer(answer);
  }

  verdict({ findings, triples, format }) {
    const readAs = format === "Turtle" ? "" : ` ${say("Read as {format}.", { format })}`;
    if (findings.length) return say("Findings: {count}.", { count: findings.length }) + readAs;
    if (this.isExercise) return say("Solved: no findings. Triples: {triples}.", { triples });
    return say("No findings. Triples: {triples}.", { triples }) + readAs;
  }
}
