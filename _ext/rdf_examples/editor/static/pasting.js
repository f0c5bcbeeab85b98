// What to paste into an example's source file, and over which lines. `origin` is what origin.py found in the build.
const FENCE = /^\s*(```|~~~|:::)/;
// MyST takes such a first line for a directive's options.
const OPTIONS = /^\s*(:|---)/;

const linesOf = (text) => text.trimEnd().split("\n");

// Returns { text, line } and one of `isFile`, `last` (the last line to replace) and `byHand`.
export function pasting(origin, original, edited) {
  if (origin.isFile) return { text: edited.endsWith("\n") ? edited : `${edited}\n`, line: origin.line, isFile: true };
  const [old, now] = [original, edited].map(linesOf);
  const shorter = Math.min(old.length, now.length);
  let [sameBefore, sameAfter] = [0, 0];
  while (sameBefore < shorter && old[sameBefore] === now[sameBefore]) sameBefore++;
  while (sameBefore + sameAfter < shorter && old.at(-1 - sameAfter) === now.at(-1 - sameAfter)) sameAfter++;
  const stretch = origin.stretches.find(({ first, written }) => first <= sameBefore && old.length - sameAfter <= first + written.length);
  const isMarkdown = !/\.(rst|ttl)$/.test(origin.path);
  const endsItsFence = isMarkdown && now.some((line) => FENCE.test(line) && !old.includes(line));
  if (!stretch || endsItsFence) return { text: `${now.join("\n")}\n`, line: origin.line, byHand: true };

  const { first, line, written, margin } = stretch;
  const count = Math.min(written.length, old.length - first);
  // A line that has not changed is as the file has it, tabs and all, so that the pull request shows only the edit.
  const asWritten = new Map(written.slice(0, count).map((text, index) => [old[first + index], text]));
  const lines = now.slice(first, now.length - (old.length - first - count));
  const indented = lines.map((text) => asWritten.get(text) ?? (text ? margin + text : margin.trimEnd()));
  if (isMarkdown && !first && OPTIONS.test(now[0]) && !OPTIONS.test(old[0])) indented.unshift(margin.trimEnd());
  // Whole lines, each with its end: a line too many does no harm, and a line that runs into the next does.
  return { text: indented.map((text) => `${text}\n`).join(""), line, last: line + count - 1 };
}

export const changesLineCount = (original, edited) => linesOf(original).length !== linesOf(edited).length;
