// The editor of the `rdf-editor` directive, for a reader's own data.
import { ask, say } from "./checker.js";
import { button, download, element } from "./dom.js";
import { Drafts } from "./drafts.js";
import { Editor } from "./editor.js";
import { BYTES, damaged, forgetLink, linkTo } from "./links.js";

const FRAGMENT = "#turtle=";
const WHOLE = "&whole";
const SUFFIXES = { "JSON-LD": "jsonld", "RDF/XML": "rdf", "N-Quads": "nq", TriG: "trig" };
const LARGEST_CONTEXT = 2 ** 22;

// The data may be private, so it is kept only while the browser's tab is open.
const drafts = new Drafts(() => sessionStorage);

// Return a lower bound on a file's characters, so that a large file can be refused without starting the checker.
function fewestCharacters(bytes) {
  const isWide = bytes.slice(0, 2).some((byte) => byte >= 0xfe || !byte);
  return isWide ? 0 : bytes.reduce((count, byte) => count + ((byte & 0xc0) !== 0x80 && byte !== 13), -1);
}

export function open(box, page) {
  const editor = new Editor({ text: "", address: "_rdf/your-data", fileName: "", contexts: {} }, page);
  const { options } = editor;
  const whole = element("input", { type: "checkbox" });
  // The text of the last file or link.
  let given = null;

  function keep() {
    const { text } = editor.box;
    if (text) drafts.set(location.pathname, { text, fileName: options.fileName, isWhole: whole.checked });
    else drafts.delete(location.pathname);
  }

  editor.onChange = () => {
    if (editor.box.text !== given && location.hash.startsWith(FRAGMENT)) forgetLink();
    keep();
  };
  // What replaces the whole text need not be in the format of the last file.
  editor.box.area.addEventListener("beforeinput", ({ target }) => {
    if (target.selectionEnd - target.selectionStart === target.textLength) options.fileName = "";
  });
  whole.onchange = () => {
    options.complete = whole.checked;
    editor.changed(options.undecodable);
    keep();
  };

  function take(text, fileName = "", undecodable = null) {
    if (editor.refuses(text.length)) return;
    editor.clear();
    Object.assign(options, { fileName, complete: whole.checked });
    editor.box.text = text;
    editor.changed(undecodable);
    keep();
  }

  // Remove the last file's text and findings, but keep anything that the reader has typed.
  function putAway() {
    if (editor.box.text === given) editor.box.text = "";
    editor.clear();
  }

  async function read(file) {
    if (!file) return;
    if (location.hash.startsWith(FRAGMENT)) forgetLink();
    putAway();
    editor.reveal();
    if (editor.refuses(file.size / BYTES)) return;
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (editor.refuses(fewestCharacters(bytes))) return;
      const { text, undecodable } = await ask(() => ["decode", bytes]);
      take((given = text), file.name, undecodable);
      editor.box.startAt(0);
    } catch (error) {
      editor.fail(error);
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
      return editor.changed(options.undecodable);
    };
    picker.click();
  }

  function follow() {
    const { hash } = location;
    if (!hash.startsWith(FRAGMENT)) return false;
    whole.checked = hash.endsWith(WHOLE);
    editor.clear();
    try {
      take((given = decodeURIComponent(hash.slice(FRAGMENT.length, whole.checked ? -WHOLE.length : undefined))));
    } catch {
      editor.tell(damaged(), "refused");
    }
    return true;
  }

  function resume() {
    const draft = drafts.get(location.pathname);
    whole.checked = Boolean(draft?.isWhole);
    take(draft?.text ?? "", draft?.fileName);
  }

  const link = () => linkTo(FRAGMENT + encodeURIComponent(editor.box.text.toWellFormed()) + (whole.checked ? WHOLE : ""), editor);
  const fileName = () => options.fileName || `data.${SUFFIXES[editor.answer?.format] ?? "ttl"}`;
  // A download is in UTF-8, whatever its file was in.
  const inUtf8 = () => editor.box.text.replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[\w.-]+/, "$1UTF-8");
  const chooser = element("input", { type: "file", hidden: true, onchange: () => read(chooser.files[0]).then(() => (chooser.value = "")) });
  editor.box.area.ariaLabel = say("Data to check");
  editor.tools.append(
    element("label", {}, whole, ` ${say("Nothing is left out")}`),
    chooser,
    button(say("Choose a file"), () => chooser.click()),
    editor.copyButton(say("Copy"), () => editor.box.text),
    button(say("Download"), () => download(fileName(), inUtf8())),
    editor.copyButton(say("Copy link"), link),
  );
  editor.findings.onContextWanted = chooseContext;
  addEventListener("hashchange", follow);
  editor.open(box);
  if (!follow()) resume();
  const focus = () => {
    editor.box.select(editor.box.text.length, editor.box.text.length);
    editor.reveal();
  };
  return { read, take, focus };
}
