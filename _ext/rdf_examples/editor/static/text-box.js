// The text box, with a layer under it that marks the findings.
import { createEditor } from "./code-editor/index.js";
import { languages, Token, tokenize } from "./code-editor/prism/index.js";
import { element } from "./dom.js";

// Only for colour, in Pygments' classes so that the theme's style applies. The checks have their own reader.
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

export class TextBox {
  constructor(parent, text, label, onChange) {
    this.editor = createEditor(parent, { language: "turtle", value: text, wordWrap: true, tabSize: 4 });
    this.area = this.editor.textarea;
    this.area.ariaLabel = label;
    this.marks = element("div", { className: "rdf-marks", ariaHidden: "true" });
    this.area.after(this.marks);
    this.editor.on("update", () => {
      this.marks.replaceChildren();
      onChange();
    });
  }

  get text() {
    return this.editor.value;
  }

  set text(value) {
    this.editor.setOptions({ value });
  }

  mark(findings) {
    const { text } = this;
    let at = 0;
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
    container.scrollTop = lines[this.text.slice(0, start).split("\n").length].offsetTop - container.clientHeight / 2;
    container.scrollIntoView({ block: "nearest" });
  }

  // As one insertion, so that one undo takes it back.
  apply(edits) {
    const [from, to] = [edits[0][0], edits.at(-1)[1]];
    const words = edits.map(([, end, text], index) => text + this.text.slice(end, edits[index + 1]?.[0] ?? end)).join("");
    this.select(from, to);
    if (!document.execCommand("insertText", false, words)) {
      this.area.setRangeText(words);
      this.editor.update();
    }
  }
}
