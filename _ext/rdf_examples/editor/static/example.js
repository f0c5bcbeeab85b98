// Editing an example of the site: opening it, storing the edit, and exporting or discarding it.
import { ask, getJson, say } from "./checker.js";
import { button, download, element, notice } from "./dom.js";
import { Editor } from "./editor.js";
import { drafts, isPublished, KeptEdit } from "./kept-edit.js";
import { damaged, editFragment, forgetLink, linkTo, readEditFragment } from "./links.js";
import { Proposal } from "./propose.js";
import { startOfLine } from "./text-box.js";

const STATEMENT = /^[ \t]*(?!#|@prefix|@base|prefix\s|base\s)\S/im;
const LINES_ABOVE_A_CHANGE = 4;

const edits = new WeakMap();
// The notice of each draft that no example has, by the draft's name.
const strays = new Map();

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
  // While the editor shows the text of a link: { text, base }.
  link = null;
  // The draft that the editor showed until it was discarded somewhere else.
  discarded = null;
  banner = element("div", { className: "rdf-notices", role: "status" });

  constructor(example, page, start) {
    Object.assign(this, { example, page, start, name: example.dataset.edit, original: start.content.text });
    example.prepend(this.banner);
    this.kept = new KeptEdit(this.name, start.parts ?? [], this.original);
    this.kept.watch(() => this.catchUp());
    this.kept.onSetAside = (name) => offerStrayDraft(example, name);
  }

  // The version of the site's text that the editor's text began from, or null if that is unknown.
  get base() {
    const source = this.link ?? this.kept.draft;
    return source ? source.base : this.kept.version;
  }

  // Show what another browser tab, or another part of the same file, has done to the edit.
  catchUp() {
    const { editor, kept } = this;
    const { draft: before, holder } = kept;
    kept.load();
    const hasChanged = kept.draft?.text !== before?.text;
    if (!editor) {
      if (hasChanged || kept.holder !== holder) this.offerDraft();
      return;
    }
    if (hasChanged && !this.link) {
      this.discarded = kept.draft ? null : before;
      this.showKeptText();
    }
    if (hasChanged || kept.holder !== holder) this.explain();
  }

  showKeptText() {
    const { box } = this.editor;
    const cursor = box.area.selectionStart;
    box.text = this.kept.draft?.text ?? this.original;
    box.area.setSelectionRange(cursor, cursor);
  }

  // The text of a `link` becomes the reader's own edit only when they change it.
  open({ link = null, takesFocus = true } = {}) {
    const { example, kept, original, start } = this;
    this.editor?.close();
    kept.load();
    Object.assign(this, { link, discarded: null });
    if (kept.draft && !link) kept.keep({ isOpen: true });
    const text = link?.text ?? kept.draft?.text ?? original;
    this.banner.replaceChildren();
    const chosen = example.querySelector(".rdf-tab:checked")?.value;
    const editor = (this.editor = new Editor({ ...start.content, selectedBy: start.selectedBy, text }, this.page, { chosen, isExercise: start.isExercise }));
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
    editor.changed();
  }

  buttons(editor) {
    const whole = () => this.header + editor.box.text;
    const fileName = this.start.fileName ?? fileNameOf(this.name);
    return [
      editor.copyButton(say("Copy"), whole),
      button(say("Download"), () => editor.mayExport() && download(fileName, whole())),
      editor.copyButton(say("Copy link"), async () => linkTo(await editFragment(this.name, editor.box.text, this.base), editor)),
      this.proposal?.button ?? "",
      button(say("Reset"), () => this.reset()),
      button(say("Close"), () => this.close()),
    ];
  }

  explain() {
    const { base, discarded, editor, kept, link, start } = this;
    const isChanged = editor.box.text !== this.original;
    const hasOwn = link && kept.draft && kept.draft.text !== editor.box.text;
    const isOutdated = isChanged && kept.isOutdated(base);
    const showOwn = () => {
      forgetLink();
      this.open();
    };
    const notices = [
      start.isExercise && element("p", { className: "rdf-task" }, say("Exercise: correct this until it has no findings.")),
      start.selected.length && element("p", {}, say("The page shows a part of this text. Here is all of it.")),
      link && isChanged && !hasOwn && notice(say("This text comes from a link. It is not the site's own.")),
      hasOwn && notice(say("This text comes from a link. If you change it, it replaces your own earlier version."), button(say("Show mine"), showOwn)),
      link && isOutdated && notice(say("The site's example has changed since this edit was made. This text lacks that change.")),
      !link && isOutdated && notice(say("The site's example has changed since you began. Your text lacks that change.")),
      discarded && notice(say("Your edit was discarded in another tab or example."), button(say("Undo"), () => this.restore(discarded))),
      kept.hasSeparateParts && notice(say("You have a separate edit of another part of this file. This text lacks that change.")),
      kept.isUnkept && notice(say("This browser does not keep your text. Copy or download it before you leave.")),
    ];
    editor.notices.replaceChildren(...notices.filter(Boolean));
    if (this.proposal) Object.assign(this.proposal, { isOutdated, isOfUnknownAge: base === null }).update();
  }

  changed() {
    const { base, editor, kept } = this;
    const { text } = editor.box;
    if (!this.link && text === (kept.draft?.text ?? this.original)) return; // The editor has only caught up.
    this.leaveLink();
    this.discarded = null;
    kept.keep({ text, base, isOpen: true });
    this.explain();
  }

  leaveLink() {
    if (this.link) forgetLink();
    this.link = null;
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
    this.kept.load();
    if (this.editor && this.kept.holder === this.name) this.kept.keep({ isOpen: false });
    this.leaveLink();
    this.editor?.close();
    this.editor = null;
    this.offerDraft();
    const buttons = [...this.example.querySelectorAll('[data-action="edit"]')];
    buttons.find((one) => one.offsetParent && getComputedStyle(one).visibility === "visible")?.focus();
  }

  offerDraft() {
    const choices = [button(say("Continue"), () => this.open()), button(say("Reset"), () => this.reset())];
    const isHere = this.kept.holder === this.name || this.kept.isUnkept;
    this.banner.replaceChildren(isHere ? notice(say("You have changed this example. Your text is kept in this browser."), ...choices) : "");
  }

  reset() {
    const { kept, link, original } = this;
    const { draft } = kept;
    if (!link) kept.keep({ text: original });
    this.close();
    if (((link ?? draft)?.text ?? original) === original) return;
    const undo = () => (link ? this.open({ link }) : this.restore(draft));
    this.banner.append(notice(say("The example is as the site has it again."), button(say("Undo"), undo)));
  }

  restore(draft) {
    this.kept.restore(draft);
    this.open();
  }
}

const startFor = ({ dataset }) => getJson(`examples/${dataset.edit.split("/").map(encodeURIComponent).join("/")}.json`);

async function editOf(example, pageFor) {
  const start = edits.has(example) || (await startFor(example));
  if (!edits.has(example)) edits.set(example, new Edit(example, pageFor(example), start));
  return edits.get(example);
}

export async function edit(example, pageFor) {
  (await editOf(example, pageFor)).open();
}

// An example that has no name takes its id from its text, so a change on the site leaves an edit without its example.
// Return the example that this edit has become, if the change was to publish it.
async function publishedAs(examples, name, text) {
  const onItsPage = examples.filter(({ dataset }) => pageOf(dataset.edit) === pageOf(name));
  const starts = await Promise.all(onItsPage.map((example) => startFor(example).catch(() => null)));
  return onItsPage.find((_, index) => starts[index] && isPublished(text, starts[index].content.text));
}

function offerStray(example, name, { text, isSetAside }, discard) {
  const node = element("div", { className: "rdf-example rdf-stray" });
  const onDiscard = () => {
    discard();
    node.remove();
  };
  const words = isSetAside
    ? say("Two tabs changed an example at the same time. The other text is kept here.")
    : say("An edit belongs to an example that this page no longer has in that form.");
  node.append(notice(words, button(say("Download"), () => download(fileNameOf(name), text)), button(say("Discard"), onDiscard)));
  example.before(node);
  return node;
}

function offerStrayDraft(example, name) {
  const draft = drafts.get(name);
  strays.get(name)?.remove();
  if (draft) strays.set(name, offerStray(example, name, draft, () => drafts.delete(name)));
}

export async function follow(examples, pageFor) {
  const { name, text, base } = await readEditFragment(location.hash);
  let example = examples.find(({ dataset }) => dataset.edit === name);
  if (text === null) {
    const problem = element("p", { className: "rdf-problem", role: "alert" }, damaged());
    const target = example ?? examples[0];
    (target.querySelector(".rdf-editing > .rdf-notices") ?? target).prepend(problem);
    target.scrollIntoView();
    return;
  }
  example ??= await publishedAs(examples, name, text);
  if (!example) {
    offerStray(examples[0], name, { text }, forgetLink).scrollIntoView({ block: "center" });
    return;
  }
  const found = await editOf(example, pageFor);
  found.open({ link: found.kept.isOnTheSite({ text, base }) ? { text: found.original, base: found.kept.version } : { text, base } });
}

// Reopen the edits that the reader left open on this page, without taking the focus or scrolling.
export async function resume(examples, pageFor) {
  const pages = new Set(examples.map(({ dataset }) => pageOf(dataset.edit)));
  for (const name of drafts.names().filter((one) => pages.has(pageOf(one)))) {
    const draft = drafts.get(name);
    if (!draft) continue;
    const example = examples.find(({ dataset }) => dataset.edit === name);
    if (!example) {
      if (await publishedAs(examples, name, draft.text)) drafts.delete(name);
      offerStrayDraft(examples[0], name);
      continue;
    }
    const found = await editOf(example, pageFor);
    if (found.editor) continue;
    found.kept.load();
    if (found.kept.holder === name && found.kept.draft.isOpen) found.open({ takesFocus: false });
    else found.offerDraft();
  }
}
