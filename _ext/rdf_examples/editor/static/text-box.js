// The text box, with a layer under it that marks the findings.
import { createEditor } from "./code-editor/index.js";
import { languages, Token, tokenize } from "./code-editor/prism/index.js";
import { element } from "./dom.js";
import { History, historyCommand } from "./history.js";

// This pattern only colours the text, in Pygments' classes so that the theme's style applies. The checks parse it.
const PARTS =
  /(?<c1>#.*)|(?<n><[^<>\s]*>)|(?<s>"""[^]*?(?:"""|$)|'''[^]*?(?:'''|$)|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?)|(?<k>@[\w-]+|a(?=\s))|(?<m>[+-]?\d+(?:\.\d+)?)|(?<nn>[\p{L}_][\p{L}\d_.-]*:|:)[^\s,;()[\]<"#]*|[\p{L}_]+/gu;

languages.turtle = {
  [tokenize](text) {
    const tokens = [];
    let at = 0;
    for (const match of text.matchAll(PARTS)) {
      const [kind, words] = Object.entries(match.groups).find(([, found]) => found) ?? [];
      if (!kind) continue;
      tokens.push(text.slice(at, match.index), new Token(kind, words, words));
      at = match.index + words.length;
    }
    return [...tokens, text.slice(at)].filter(Boolean);
  },
};

// In pixels, between the cursor and the box's edge.
const MARGIN = 24;

const lineAt = (text, offset) => text.slice(0, offset).split("\n").length;
export const startOfLine = (text, offset) => text.slice(0, offset).lastIndexOf("\n") + 1;

export class TextBox {
  marks = element("div", { className: "rdf-marks", ariaHidden: "true" });
  history = new History();
  // What is known of the file that the text came from: `fileName` and `isDamaged`. Undo restores it with the text.
  source = {};

  constructor(parent, text, label, onChange) {
    this.editor = createEditor(parent, { language: "turtle", value: text, wordWrap: true, tabSize: 4 });
    this.area = this.editor.textarea;
    this.area.ariaLabel = label;
    this.area.after(this.marks);
    for (const name of ["keydown", "beforeinput"]) this.area.addEventListener(name, (event) => this.undoOrRedo(event));
    this.area.addEventListener("beforeinput", (event) => (this.pending = { before: this.state, event }));
    this.editor.on("update", () => {
      if (this.text === text) return; // Only the colours have changed.
      const { before = { ...this.state, text }, event, isRestored } = this.pending ?? {};
      if (!isRestored) this.history.record(before, this.state, event);
      this.pending = null;
      text = this.text;
      this.marks.replaceChildren();
      onChange();
    });
    // Findings that appear below take room from the box, and must not hide the line that is being typed.
    new ResizeObserver(() => this.area.matches(":focus") && this.showCursor()).observe(this.editor.container);
    // Tab already moves the focus out of the box, so the library's use of Escape for that is not needed.
    delete this.editor.keyCommandMap.Escape;
    this.editor.keyCommandMap.Enter = (event, [start, end]) => {
      if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return false;
      const [indent] = this.text.slice(startOfLine(this.text, start), start).match(/^[ \t]*/);
      this.apply([[start, end, `\n${indent}`]]);
      return true;
    };
  }

  get text() {
    return this.editor.value;
  }

  set text(value) {
    this.replace(value);
  }

  get state() {
    return { text: this.text, start: this.area.selectionStart, end: this.area.selectionEnd, source: this.source };
  }

  // Replace the whole text, as one step that can be undone.
  replace(text, source = this.source) {
    this.show({ text, start: 0, end: 0, source }, { before: this.state });
  }

  show({ text, start, end, source }, pending) {
    Object.assign(this, { source, pending });
    this.area.value = text;
    this.area.setSelectionRange(start, end);
    this.area.dispatchEvent(new InputEvent("input", { inputType: "insertReplacementText" }));
    this.pending = null;
  }

  undoOrRedo(event) {
    const command = historyCommand(event);
    if (!command) return;
    event.preventDefault();
    const state = this.history[command](this.state);
    if (!state) return;
    this.show(state, { isRestored: true });
    this.showCursor();
  }

  set isTurtle(value) {
    this.editor.setOptions({ language: value ? "turtle" : "text" });
  }

  mark(findings) {
    const { text } = this;
    let at = 0;
    this.marks.replaceChildren();
    for (const finding of findings) {
      // What is missing has no place of its own, so the character before it is marked.
      const isGap = !text.slice(finding.start, finding.end).trim();
      const start = isGap ? Math.max(text.slice(0, finding.start).trimEnd().length - 1, 0) : finding.start;
      const end = isGap ? start + 1 : finding.end;
      if (start < at) continue;
      this.marks.append(text.slice(at, start), element("span", { className: `rdf-mark rdf-${finding.severity}` }, text.slice(start, end)));
      at = end;
    }
    this.marks.append(text.slice(at));
  }

  select(start, end) {
    const { container, lines } = this.editor;
    this.area.setSelectionRange(start, end);
    this.area.focus({ preventScroll: true });
    container.scrollTop = lines[lineAt(this.text, start)].offsetTop - container.clientHeight / 2;
    container.scrollIntoView({ block: "nearest" });
  }

  // Put the cursor at an offset, and scroll its line to the top of the box.
  startAt(offset, linesAbove = 0) {
    this.area.setSelectionRange(offset, offset);
    this.editor.container.scrollTop = this.editor.lines[Math.max(lineAt(this.text, offset) - linesAbove, 1)].offsetTop;
  }

  showCursor() {
    const { container } = this.editor;
    const [cursor, frame] = [this.rectangleAt(this.area.selectionEnd), container.getBoundingClientRect()];
    if (cursor.bottom > frame.bottom) container.scrollTop += cursor.bottom - frame.bottom + MARGIN;
    else if (cursor.top < frame.top) container.scrollTop -= frame.top - cursor.top + MARGIN;
  }

  // Where a character is in the window.
  rectangleAt(offset) {
    const line = this.editor.lines[lineAt(this.text, offset)];
    const texts = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
    for (let column = offset - startOfLine(this.text, offset); texts.nextNode(); column -= texts.currentNode.length) {
      if (column >= texts.currentNode.length) continue;
      const range = new Range();
      range.setStart(texts.currentNode, column);
      range.setEnd(texts.currentNode, column + 1);
      return range.getClientRects()[0] ?? line.getBoundingClientRect();
    }
    return line.getBoundingClientRect();
  }

  // Each edit is [start, end, text], in order. The cursor ends after the last.
  apply(edits) {
    const [from, to] = [edits[0][0], edits.at(-1)[1]];
    const words = edits.map(([, end, text], index) => text + this.text.slice(end, edits[index + 1]?.[0] ?? end)).join("");
    const { state: before, text, source } = this;
    const cursor = from + words.length;
    this.area.focus({ preventScroll: true });
    this.show({ text: text.slice(0, from) + words + text.slice(to), start: cursor, end: cursor, source }, { before });
    this.showCursor();
  }
}
