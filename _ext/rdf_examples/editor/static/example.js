// Editing an example of the site: opening it, storing the edit, and exporting or discarding it.
import { ask, getJson, say } from "./checker.js";
import { button, download, element, notice } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { damaged, editFragment, forgetLink, linkTo, readEditFragment } from "./links.js";
import { Proposal } from "./propose.js";
import { startOfLine } from "./text-box.js";

const STATEMENT = /^[ \t]*(?!#|@prefix|@base|prefix\s|base\s)\S/im;
const LINES_ABOVE_A_CHANGE = 4;

const drafts = new Drafts(() => localStorage);
const edits = new WeakMap();

// An example's name is its page and its id.
const pageOf = (name) => name.slice(0, name.lastIndexOf("/"));
const fileNameOf = (name) => `${name.split("/").at(-1)}.ttl`;

// Return the offset of the first resource that the page shows, or else of the first statement.
function startOf(text, selected) {
  const offsets = selected.flatMap((name) => [" ", "\t", "\n"].map((end) => `\n${text}`.indexOf(`\n${name}${end}`)));
  const found = offsets.filter((offset) => offset >= 0);
  return found.length ? Math.min(...found) : Math.max(text.search(STATEMENT), 0);
}

// The line of the first change below the prefixes.
function firstChange(text, original) {
  const [start, other] = [startOf(text, []), original.slice(startOf(original, []))];
  let same = 0;
  while (same < other.length && text[start + same] === other[same]) same++;
  return start + same === text.length && same === other.length ? start : startOfLine(text, start + same);
}

class Edit {
  editor = null;
  // The edit as it stands, which is null while there is none. It is here too in case the browser will not keep it.
  draft = null;
  isUnkept = false;
  banner = element("div", { className: "rdf-notices", role: "status" });

  constructor(example, page, start) {
    Object.assign(this, { example, page, start, name: example.dataset.edit, original: start.content.text });
    example.prepend(this.banner);
    addEventListener("beforeunload", (event) => this.isUnkept && event.preventDefault());
    this.load();
  }

  // Read the draft again, since another browser tab may have changed it.
  load() {
    if (!this.isUnkept) this.draft = drafts.get(this.name);
    if (this.draft?.text === this.original) this.keep(this.original); // The site now has this edit.
  }

  keep(text, isOpen = true) {
    this.draft = text === this.original ? null : { text, isOpen, original: this.draft?.original ?? this.original };
    if (!this.draft) drafts.delete(this.name);
    this.isUnkept = Boolean(this.draft) && !drafts.set(this.name, this.draft);
  }

  // `linked` is the text of a link. It becomes the reader's own edit only when they change it.
  open({ linked = null, takesFocus = true } = {}) {
    const { example, original, start } = this;
    this.editor?.close();
    this.load();
    this.isLinked = linked !== null;
    if (this.draft && !this.isLinked) this.keep(this.draft.text);
    const text = linked ?? this.draft?.text ?? original;
    const chosen = example.querySelector(".rdf-tab:checked")?.value;
    const editor = (this.editor = new Editor({ ...start.content, text }, this.page, { chosen, isExercise: start.isExercise }));
    this.header = example.querySelector('[data-view="turtle"] pre[data-header]')?.dataset.header ?? "";
    this.proposal = start.origin && new Proposal(editor, start);
    editor.tools.append(...this.buttons(editor));
    editor.views.node.before(this.proposal?.node ?? "");
    editor.onChange = () => this.changed();
    editor.onAnswer = (answer) => this.answered(answer);
    this.explain();
    example.style.setProperty("--rdf-lines", text.split("\n").length);
    editor.open(example);
    if (text === original) editor.box.startAt(startOf(text, start.selected));
    else editor.box.startAt(firstChange(text, original), LINES_ABOVE_A_CHANGE);
    if (takesFocus) {
      editor.box.area.focus({ preventScroll: true });
      editor.reveal();
    }
    editor.changed(text === original ? start.content.undecodable : null);
  }

  buttons(editor) {
    const whole = () => this.header + editor.box.text;
    const fileName = this.start.fileName ?? fileNameOf(this.name);
    return [
      editor.copyButton(say("Copy"), whole),
      button(say("Download"), () => download(fileName, whole())),
      editor.copyButton(say("Copy link"), async () => linkTo(await editFragment(this.name, editor.box.text), editor)),
      this.proposal?.button ?? "",
      button(say("Reset"), () => this.reset()),
      button(say("Close"), () => this.close()),
    ];
  }

  explain() {
    const { draft, isLinked, start } = this;
    const hasOwn = isLinked && draft && draft.text !== this.editor.box.text;
    const showOwn = () => {
      forgetLink();
      this.open();
    };
    const notices = [
      start.isExercise && element("p", { className: "rdf-task" }, say("Exercise: correct this until it has no findings.")),
      start.selected.length && element("p", {}, say("The page shows a part of this text. Here is all of it.")),
      isLinked && !hasOwn && notice(say("This text comes from a link. It is not the site's own.")),
      hasOwn && notice(say("This text comes from a link. If you change it, it replaces your own earlier version."), button(say("Show mine"), showOwn)),
      !isLinked && draft && draft.original !== this.original && notice(say("The site's example has changed since you began. Your text lacks that change.")),
      this.isUnkept && notice(say("This browser does not keep your text. Copy or download it before you leave.")),
    ];
    this.editor.notices.replaceChildren(...notices.filter(Boolean));
    this.proposal?.update();
  }

  changed() {
    this.leaveLink();
    this.keep(this.editor.box.text);
    this.explain();
  }

  leaveLink() {
    if (this.isLinked) forgetLink();
    this.isLinked = false;
  }

  async answered({ header, views }) {
    const { editor } = this;
    this.header = header ?? this.header;
    this.proposal?.update();
    if (!views || editor.views.tabs.size || editor.hasFallenBack) return;
    // An edit that opens with a syntax error has no earlier views to show, so use those of the original example.
    editor.hasFallenBack = true;
    const ofOriginal = await ask(() => ["answer", this.start.content, true]).catch(() => ({}));
    if (editor.views.tabs.size || !editor.box.text.trim()) return;
    editor.views.show(ofOriginal.views ?? [], { keepsOthers: false });
    editor.views.show([], { keepsOthers: true });
  }

  close() {
    if (this.editor && this.draft) this.keep(this.draft.text, false);
    this.leaveLink();
    this.editor?.close();
    this.editor = null;
    this.offerDraft();
    const buttons = [...this.example.querySelectorAll('[data-action="edit"]')];
    buttons.find((one) => one.offsetParent && getComputedStyle(one).visibility === "visible")?.focus();
  }

  offerDraft() {
    const choices = [button(say("Continue"), () => this.open()), button(say("Reset"), () => this.reset())];
    this.banner.replaceChildren(this.draft ? notice(say("You have changed this example. Your text is kept in this browser."), ...choices) : "");
  }

  reset() {
    const { draft, isLinked, original } = this;
    const text = this.editor?.box.text ?? draft?.text ?? original;
    if (!isLinked) this.keep(original);
    this.close();
    if (text === original) return;
    const undo = () => {
      if (isLinked) return this.open({ linked: text });
      this.draft = draft;
      this.keep(text);
      return this.open();
    };
    this.banner.append(notice(say("The example is as the site has it again."), button(say("Undo"), undo)));
  }
}

async function editOf(example, pageFor) {
  const address = `examples/${example.dataset.edit.split("/").map(encodeURIComponent).join("/")}.json`;
  const start = edits.has(example) || (await getJson(address));
  if (!edits.has(example)) edits.set(example, new Edit(example, pageFor(example), start));
  return edits.get(example);
}

export async function edit(example, pageFor) {
  (await editOf(example, pageFor)).open();
}

// An example that has no name takes its id from its text, so a change on the site leaves an edit without its example.
function offerStray(examples, name, text, discard) {
  const node = element("div", { className: "rdf-example rdf-stray" });
  const onDiscard = () => {
    discard();
    node.remove();
  };
  const words = say("An edit belongs to an example that this page no longer has in that form.");
  node.append(notice(words, button(say("Download"), () => download(fileNameOf(name), text)), button(say("Discard"), onDiscard)));
  examples[0].before(node);
  return node;
}

export async function follow(examples, pageFor) {
  const { name, text } = await readEditFragment(location.hash);
  const example = examples.find(({ dataset }) => dataset.edit === name);
  if (text === null) {
    const problem = element("p", { className: "rdf-problem", role: "alert" }, damaged());
    const target = example ?? examples[0];
    (target.querySelector(".rdf-editing > .rdf-notices") ?? target).prepend(problem);
    target.scrollIntoView();
  } else if (example) {
    (await editOf(example, pageFor)).open({ linked: text });
  } else {
    offerStray(examples, name, text, forgetLink).scrollIntoView({ block: "center" });
  }
}

// Reopen the edits that the reader left open on this page, without taking the focus or scrolling.
export async function resume(examples, pageFor) {
  const pages = new Set(examples.map(({ dataset }) => pageOf(dataset.edit)));
  for (const name of drafts.names().filter((one) => pages.has(pageOf(one)) && drafts.get(one))) {
    const example = examples.find(({ dataset }) => dataset.edit === name);
    if (!example) {
      offerStray(examples, name, drafts.get(name).text, () => drafts.delete(name));
      continue;
    }
    const found = await editOf(example, pageFor);
    if (found.editor) continue;
    if (found.draft?.isOpen) found.open({ takesFocus: false });
    else found.offerDraft();
  }
}
