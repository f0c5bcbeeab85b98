// Undo and redo for the text box. The browser's own history ends a step whenever the page changes, and the colours
// change with every key, so it would undo one character at a time. It also forgets all when a script sets the text.
const MOST_STEPS = 200;
// The kinds of input that join into one step, by their `inputType`.
const RUNS = new Map([
  ["insertText", "typing"],
  ["insertCompositionText", "typing"],
  ["deleteContentBackward", "backspace"],
  ["deleteContentForward", "delete"],
]);

const endsWord = ({ text, start }, typed) => /^\s/.test(typed ?? "") && /\S/.test(text[start - 1] ?? "");

// A state is { text, start, end, source }: the text, its selection, and what is known of its file.
export class History {
  past = [];
  future = [];
  // The kind of the step that can still grow, and where it left the cursor.
  run = null;

  // A step is a typed word, a run of deletions, or any other single change.
  record(before, after, { inputType, data } = {}) {
    const isOneKey = inputType !== "insertText" || [...(data ?? "")].length === 1;
    const kind = isOneKey ? RUNS.get(inputType) : undefined;
    const isInPlace = before.end === this.run?.cursor && (before.start === before.end || inputType === "insertCompositionText");
    const continues = kind && kind === this.run?.kind && isInPlace && !endsWord(before, data);
    if (!continues) this.past = [...this.past.slice(1 - MOST_STEPS), before];
    this.run = { kind, cursor: after.end };
    this.future = [];
  }

  // Both return the state to show, or nothing if there is no further step.
  undo(current) {
    return this.move(this.past, this.future, current);
  }

  redo(current) {
    return this.move(this.future, this.past, current);
  }

  move(from, to, current) {
    this.run = null;
    if (from.length) to.push(current);
    return from.pop();
  }
}

// Return "undo" or "redo" if a key or a menu item asks for it.
export function historyCommand(event) {
  if (event.type === "beforeinput") return { historyUndo: "undo", historyRedo: "redo" }[event.inputType];
  if (!(event.ctrlKey || event.metaKey) || event.altKey || event.isComposing) return undefined;
  // On a keyboard with no Latin letters, the key's position counts.
  const letter = /^[ -~]$/.test(event.key) ? event.key.toLowerCase() : event.code.replace("Key", "").toLowerCase();
  if (letter === "z") return event.shiftKey ? "redo" : "undo";
  return letter === "y" && event.ctrlKey && !event.shiftKey ? "redo" : undefined;
}
