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
// What decoding puts in place of a letter that is not valid in the file's encoding.
const REPLACEMENT = "\ufffd";

await Promise.all(["code-editor/layout.css", "editor.css"].map(loadStyle));

export class Editor {
  node = element("div", { className: "rdf-editing" });
  // The result of the last button pressed.
  outcome = element("span", { className: "rdf-outcome", role: "status" });
  keys = element("span", { className: "rdf-keys" }, say("Ctrl+Space suggests a name"));
  tools = element("div", { className: "rdf-tools" }, this.keys, this.outcome);
  notices = element("div", { className: "rdf-notices" });
  status = element("p", { className: "rdf-status", role: "status" }, say("Loading the checker…"));
  progress = element("progress", { ariaLabel: say("Progress") });
  retry = element("p", { hidden: true });
  // It counts the changes, so that an answer about an older text is dropped.
  version = 0;
  // The last answer about the text as it stands.
  answer = null;
  // Data that is too large to edit, as { text, source }. It is checked in place of the box, which keeps its own text.
  large = null;
  onChange = () => {};
  onAnswer = () => {};
  // It gets a paste that is too large for the box and would replace all of it. It returns whether it has taken that.
  onLargePaste = () => false;

  // `page` has what the page's own script can do: addTools, copy and backgroundOf.
  constructor({ text, ...options }, page, { chosen, isExercise } = {}) {
    Object.assign(this, { options, page, isExercise, views: new Views(chosen, page.addTools) });
    const frame = element("div", { className: "highlight" });
    this.box = new TextBox(frame, text, say("Turtle to check"), () => {
      this.changed();
      this.onChange();
    });
    this.box.source = { isDamaged: Number.isInteger(options.undecodable) };
    this.findings = new Findings(this.box);
    const writing = element("div", { className: "rdf-writing" }, frame, this.status, this.retry, this.progress, this.findings.node);
    this.completion = new Completion(this.box, writing, () => this.request);
    this.node.append(this.tools, this.notices, writing, this.views.node);
    this.box.area.addEventListener("beforeinput", (event) => {
      const { selectionStart, selectionEnd, textLength } = this.box.area;
      const added = event.data ?? event.dataTransfer?.getData("text/plain") ?? "";
      const kept = textLength - (selectionEnd - selectionStart);
      if (!added || kept + added.length <= site.limit) return;
      event.preventDefault();
      if (kept || !this.onLargePaste(added)) this.refuseText();
    });
    loading.addEventListener("progress", this.showProgress);
  }

  // The text that is checked, and its source.
  get data() {
    return this.large ?? this.box;
  }

  get request() {
    const { text, source } = this.data;
    return { ...this.options, text, fileName: source.fileName, undecodable: this.firstDamaged };
  }

  // The offset in code points of the first letter that decoding has lost, until the reader has retyped them all.
  get firstDamaged() {
    const { text, source } = this.data;
    const at = source.isDamaged ? text.indexOf(REPLACEMENT) : -1;
    return at < 0 ? null : [...text.slice(0, at)].length;
  }

  showProgress = ({ detail }) => {
    if (this.node.dataset.state !== "checking") return;
    if (detail < 1) this.tellProgress(say("Loading the checker…"), detail);
    else this.tellProgress(say("Starting the checker…")); // Everything is downloaded, and Python still has to start.
  };

  // Without a `share`, the bar shows only that work is going on.
  tellProgress(words, share) {
    if (this.status.textContent !== words) this.status.textContent = words;
    if (share === undefined) this.progress.removeAttribute("value");
    else this.progress.value = share;
    if (!this.progress.isConnected) this.retry.after(this.progress);
    this.retry.hidden = true;
    this.node.dataset.state = "checking";
  }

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

  // Saved as UTF-8, a text with lost letters would pass every check from then on.
  mayExport() {
    if (this.firstDamaged === null) return true;
    this.report(say("Some letters are damaged. Retype each � first, or save the file as UTF-8."));
    return false;
  }

  // `getText` may give nothing, after it has reported why.
  copyButton(label, getText) {
    return button(label, async () => {
      const text = this.mayExport() ? await getText() : null;
      if (text !== null) this.report((await this.page.copy(text)) ? say("Copied") : say("Could not copy"));
    });
  }

  refuse(reason) {
    this.clear();
    this.tell(reason, "refused");
  }

  refuseText() {
    this.refuse(say("Refused: this has more than {limit} characters. Use the command rdf-examples.", site));
  }

  // Clear the findings and views, when they are no longer about what the reader has given.
  clear() {
    this.version++;
    this.answer = null;
    this.largeCheck?.abort();
    this.findings.show([], [], this.version);
    this.views.clear();
  }

  tell(text, state) {
    this.progress.remove();
    this.retry.hidden = true;
    this.status.textContent = text;
    this.node.dataset.state = state;
  }

  changed() {
    if (this.large) return this.checkLarge();
    const version = ++this.version;
    this.answer = null;
    this.node.dataset.state = "checking";
    this.findings.disable();
    if (this.box.text.length > site.limit) return this.refuseText();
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
      if (isCurrent()) this.fail(error);
      return false;
    }
  }

  // It has no time limit, since the reader sees its progress and can stop it.
  async checkLarge() {
    this.clear();
    const { signal } = (this.largeCheck = new AbortController());
    const onProgress = (share) => this.tellProgress(say("Checking…"), share || undefined);
    onProgress();
    try {
      const answer = await ask(() => !signal.aborted && ["checkLarge", this.request], { patience: 0, onProgress, signal });
      if (signal.aborted) return;
      this.findings.show(answer.findings, answer.notChecked, this.version);
      this.tell(this.verdict(answer), "shown");
    } catch (error) {
      if (!signal.aborted) this.fail(error);
    }
  }

  fail({ message }, again = () => this.changed()) {
    this.findings.show([], [], this.version);
    this.views.show([], { keepsOthers: true });
    this.tell(say("Not checked: {reason}", { reason: message }), "failed");
    const retry = () => {
      this.tellProgress(say("Loading the checker…"));
      this.box.area.focus({ preventScroll: true });
      again();
    };
    this.retry.replaceChildren(button(say("Try again"), retry));
    this.retry.hidden = false;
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
