// The text box, with a layer under it that marks the findings.
import { createEditor } from "./code-editor/index.js";
import { languages, Token, tokenize } from "./code-editor/prism/index.js";
import { element } from "./dom.js";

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

// A browser takes long to insert many lines.
const MOST_LINES_AT_ONCE = 300;
// In pixels, between the cursor and the box's edge.
const MARGIN = 24;

const lineAt = (text, offset) => text.slice(0, offset).split("\n").length;
export const startOfLine = (text, offset) => text.slice(0, offset).lastIndexOf("\n") + 1;

export class TextBox {
  marks = element("div", { className: "rdf-marks", ariaHidden: "true" });
  // While this is true, a change of the text is not the reader's typing.
  isBusy = false;

  constructor(parent, text, label, onChange) {
    this.editor = createEditor(parent, { language: "turtle", value: text, wordWrap: true, tabSize: 4 });
    this.area = this.editor.textarea;
    this.area.ariaLabel = label;
    this.area.after(this.marks);
    this.editor.on("update", () => {
      if (this.text === text) return; // Only the colours have changed.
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
    this.editor.setOptions({ value });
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
    const below = this.rectangleAt(this.area.selectionEnd).bottom - container.getBoundingClientRect().bottom;
    if (below > 0) container.scrollTop += below + MARGIN;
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
    // As one insertion if it can be, so that one undo takes it back.
    const steps = words.split("\n").length > MOST_LINES_AT_ONCE ? edits.toReversed() : [[from, to, words]];
    this.isBusy = true;
    this.area.focus({ preventScroll: true });
    for (const [start, end, text] of steps) {
      this.area.setSelectionRange(start, end);
      if (document.execCommand("insertText", false, text)) continue;
      this.area.setRangeText(text);
      this.editor.update();
    }
    this.area.setSelectionRange(from + words.length, from + words.length);
    this.isBusy = false;
  }
}
