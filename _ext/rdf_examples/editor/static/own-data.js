// The editor of the `rdf-editor` directive, for a reader's own data.
import { ask, say } from "./checker.js";
import { button, element } from "./dom.js";
import { Editor } from "./editor.js";

const FRAGMENT = "#turtle=";
const WHOLE = "&whole";
// Mail and chat programs cut longer ones.
const LONGEST_LINK = 8000;
// The most that a character takes in UTF-8.
const BYTES = 4;

export function open(box, addTools, copy) {
  const editor = new Editor({ text: "", address: "_rdf/your-data" }, { addTools });
  const whole = element("input", { type: "checkbox" });
  const take = (text, undecodable) => {
    if (editor.refuses(text.length)) return;
    editor.options.complete = whole.checked;
    editor.box.text = text;
    editor.changed(undecodable);
  };
  whole.onchange = () => take(editor.box.text, editor.options.undecodable);

  async function read(file) {
    if (!file || editor.refuses(file.size / BYTES)) return;
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      // Each character has one first byte, or two bytes in UTF-16, so a large file needs no checker to be refused.
      const isWide = bytes.slice(0, 2).some((byte) => byte >= 0xfe || !byte);
      if (!isWide && editor.refuses(bytes.reduce((count, byte) => count + ((byte & 0xc0) !== 0x80 && byte !== 13), -1))) return;
      const { text, undecodable } = await ask(() => ["decode", bytes]);
      take(text, undecodable);
    } catch (error) {
      editor.fail(error);
    }
  }

  function follow() {
    if (!location.hash.startsWith(FRAGMENT)) return false;
    whole.checked = location.hash.endsWith(WHOLE);
    try {
      take(decodeURIComponent(location.hash.slice(FRAGMENT.length, whole.checked ? -WHOLE.length : undefined)));
    } catch {
      editor.tell(say("This link is damaged. It may have been cut short."), "refused");
    }
    return true;
  }

  async function share() {
    const link = location.href.split("#")[0] + FRAGMENT + encodeURIComponent(editor.box.text.toWellFormed()) + (whole.checked ? WHOLE : "");
    const outcome = link.length > LONGEST_LINK ? "This is too long for a link." : (await copy(link)) ? "Copied" : "Could not copy";
    editor.status.textContent = say(outcome);
  }

  const chooser = element("input", { type: "file", hidden: true, onchange: () => read(chooser.files[0]).then(() => (chooser.value = "")) });
  editor.tools.append(
    element("label", {}, whole, ` ${say("Nothing is left out")}`),
    chooser,
    button(say("Choose a file"), () => chooser.click()),
    button(say("Copy link"), share),
  );
  addEventListener("hashchange", follow);
  box.append(editor.node);
  box.classList.add("rdf-edited");
  if (!follow()) editor.changed();
  return { read, take, focus: () => editor.box.select(editor.box.text.length, editor.box.text.length) };
}
