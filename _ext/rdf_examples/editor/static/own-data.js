// The editor of the `rdf-editor` directive, for a reader's own data.
import { ask, say, site } from "./checker.js";
import { button, download, element, notice } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { damaged, forgetLink, linkTo } from "./links.js";

const FRAGMENT = "#turtle=";
const WHOLE = "&whole";
const SUFFIXES = { "JSON-LD": "jsonld", "RDF/XML": "rdf", "N-Quads": "nq", TriG: "trig" };
const MEGABYTE = 2 ** 20;
const LARGEST_CONTEXT = 4 * MEGABYTE;

// The data may be private, so it is kept only while the browser's tab is open.
const drafts = new Drafts(() => sessionStorage);

export function open(box, page) {
  const draft = drafts.get(location.pathname);
  const editor = new Editor({ text: draft?.text ?? "", address: "_rdf/your-data", contexts: {} }, page);
  const { options } = editor;
  editor.box.source = { fileName: draft?.fileName ?? "", isDamaged: draft?.isDamaged };
  const whole = element("input", { type: "checkbox", checked: Boolean(draft?.isWhole) });
  // The text of the last file or link.
  let given = draft?.isGiven ? draft.text : null;
  // The reader's own text that a file or a link has replaced, as { text, source }.
  let replaced = draft?.replaced ?? null;
  // The file that was chosen last. An earlier one that is still being read is dropped.
  let reading = null;
  // The stored text when the reader last left this page.
  let textOnLeaving;

  function keep() {
    const { text, source } = editor.box;
    if (text || replaced) drafts.set(location.pathname, { text, ...source, isWhole: whole.checked, isGiven: text === given, replaced });
    else drafts.delete(location.pathname);
  }

  function explain() {
    const { large } = editor;
    const undo = () => {
      const { text, source } = replaced;
      replaced = null;
      if (location.hash.startsWith(FRAGMENT)) forgetLink();
      take(text, source, { isTyped: true });
      focus();
    };
    const close = () => {
      showLarge(null);
      focus();
    };
    const notices = [];
    if (large) {
      const name = large.source.fileName || say("This text");
      notices.push(notice(say("{name} is too large to edit here, so you get only its findings.", { name }), button(say("Close"), close)));
    } else if (replaced) {
      notices.push(notice(say("This has replaced the text that you typed."), button(say("Undo"), undo)));
    }
    editor.notices.replaceChildren(...notices);
    box.classList.toggle("rdf-large", Boolean(large));
  }

  editor.onChange = () => {
    if (editor.box.text !== given && location.hash.startsWith(FRAGMENT)) forgetLink();
    if (editor.box.text === replaced?.text) {
      replaced = null; // Ctrl+Z has brought it back.
      explain();
    }
    keep();
  };
  editor.onLargePaste = (text) => {
    take(text);
    return true;
  };
  // What replaces the whole text need not be in the format of the last file.
  editor.box.area.addEventListener("beforeinput", ({ target, defaultPrevented }) => {
    const isAll = target.selectionEnd - target.selectionStart === target.textLength;
    if (isAll && !defaultPrevented) editor.box.source = { ...editor.box.source, fileName: "" };
  });
  whole.onchange = () => {
    options.complete = whole.checked;
    editor.changed();
    keep();
  };

  function showLarge(large) {
    editor.large = large;
    editor.clear();
    editor.tellProgress(say("Checking…"));
    editor.changed();
    explain();
  }

  function take(text, source = { fileName: "" }, { isTyped = false } = {}) {
    options.complete = whole.checked;
    if (text.length > site.megabytes * MEGABYTE) return refuse();
    if (text.length > site.limit) return showLarge({ text, source });
    const old = editor.box.state;
    if (old.text.trim() && old.text !== given && old.text !== text) replaced = { text: old.text, source: old.source };
    // A text box has only line feeds.
    given = isTyped ? null : text.replace(/\r\n?/g, "\n");
    editor.large = null;
    editor.box.replace(text, source);
    showLarge(null);
    return keep();
  }

  // Remove the last file's text and findings, but keep anything that the reader has typed.
  function putAway() {
    editor.large = null;
    if (editor.box.text === given) editor.box.replace("", { fileName: "" });
    editor.clear();
    explain();
  }

  function refuse() {
    putAway();
    editor.refuse(say("Refused: this is larger than {megabytes} MB. Use the command rdf-examples.", site));
  }

  async function read(file) {
    if (!file) return;
    if (location.hash.startsWith(FRAGMENT)) forgetLink();
    editor.reveal();
    reading = file;
    if (file.size > site.megabytes * MEGABYTE) return refuse();
    putAway();
    editor.tellProgress(say("Checking…"));
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const { text, undecodable } = await ask(() => ["decode", bytes]);
      if (reading !== file) return;
      take(text, { fileName: file.name, isDamaged: undecodable !== null });
      if (!editor.large) editor.box.startAt(0);
    } catch (error) {
      if (reading === file) editor.fail(error, () => read(file));
    }
  }

  // Choose a local copy of a context, like --context. It also serves later files, until the page is left.
  function chooseContext(address) {
    const picker = element("input", { type: "file" });
    picker.onchange = async () => {
      const [file] = picker.files;
      if (file.size > LARGEST_CONTEXT) return editor.report(say("This file is too large for a context."));
      options.contexts = { ...options.contexts, [address]: await file.text() };
      editor.box.area.focus({ preventScroll: true });
      return editor.changed();
    };
    picker.click();
  }

  function follow() {
    const { hash } = location;
    if (!hash.startsWith(FRAGMENT)) return;
    whole.checked = hash.endsWith(WHOLE);
    editor.clear();
    try {
      take(decodeURIComponent(hash.slice(FRAGMENT.length, whole.checked ? -WHOLE.length : undefined)));
    } catch {
      editor.tell(damaged(), "refused");
    }
  }

  // While this page was in the back/forward cache, a later visit to it may have changed the draft.
  function catchUp() {
    const newest = drafts.get(location.pathname);
    if (!newest || newest.text === textOnLeaving) return;
    given = newest.isGiven ? newest.text : null;
    replaced = newest.replaced ?? null;
    options.complete = whole.checked = Boolean(newest.isWhole);
    editor.box.replace(newest.text, { fileName: newest.fileName ?? "", isDamaged: newest.isDamaged });
    showLarge(null);
  }

  const link = () => linkTo(FRAGMENT + encodeURIComponent(editor.box.text.toWellFormed()) + (whole.checked ? WHOLE : ""), editor);
  const fileName = () => editor.box.source.fileName || `data.${SUFFIXES[editor.answer?.format] ?? "ttl"}`;
  // A download is in UTF-8, whatever its file was in.
  const inUtf8 = () => editor.box.text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[\w.-]+/, "$1UTF-8");
  const chooser = element("input", { type: "file", hidden: true, onchange: () => read(chooser.files[0]).then(() => (chooser.value = "")) });
  editor.box.area.ariaLabel = say("Data to check");
  editor.tools.append(
    element("label", {}, whole, ` ${say("Nothing is left out")}`),
    chooser,
    element("button", { type: "button", className: "rdf-choose", onclick: () => chooser.click() }, say("Choose a file")),
    editor.copyButton(say("Copy"), () => editor.box.text),
    button(say("Download"), () => editor.mayExport() && download(fileName(), inUtf8())),
    editor.copyButton(say("Copy link"), link),
  );
  editor.findings.onContextWanted = chooseContext;
  addEventListener("hashchange", follow);
  addEventListener("pagehide", () => (textOnLeaving = drafts.get(location.pathname)?.text));
  addEventListener("pageshow", ({ persisted }) => persisted && catchUp());
  editor.open(box);
  options.complete = whole.checked;
  editor.changed();
  explain();
  follow();
  const focus = () => {
    editor.box.select(editor.box.text.length, editor.box.text.length);
    editor.reveal();
  };
  return { read, take: (text) => take(text, undefined, { isTyped: true }), focus };
}
