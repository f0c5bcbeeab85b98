// "Propose this change". The steps are shown in advance, since the button opens another browser tab.
import { say } from "./checker.js";
import { button, element } from "./dom.js";
import { changesLineCount, pasting } from "./pasting.js";

export class Proposal {
  node = element("div", { className: "rdf-proposal" });
  button = button(say("Propose this change"), () => this.propose());
  // Whether the edit began from an earlier version of the example, and whether there is no way to tell.
  isOutdated = false;
  isOfUnknownAge = false;

  constructor(editor, { origin, isExercise, content }) {
    Object.assign(this, { editor, origin, isExercise, original: content.text });
    this.button.className = "rdf-main";
  }

  get paste() {
    const { text } = this.editor.box;
    return text.trim() && text.trimEnd() !== this.original.trimEnd() ? pasting(this.origin, this.original, text) : null;
  }

  update() {
    const { paste, origin } = this;
    if (!paste) return this.node.replaceChildren();
    const file = element("a", { href: this.address(paste), target: "_blank", rel: "noopener noreferrer" }, origin.path.replace(/^(\.\.\/)+/, ""));
    const [before, after] = say("copies your text and opens {file} at {host}.", { file: "\0", host: new URL(origin.url).host }).split("\0");
    const steps = [element("strong", {}, say("Propose this change")), " ", before, file, after, ` ${this.step(paste)} `];
    return this.node.replaceChildren(
      element("p", {}, ...steps, say("Then commit it, and open the pull request that the site offers.")),
      ...this.warnings().map((words) => element("p", { className: "rdf-notice" }, words)),
    );
  }

  address({ line }) {
    return `${this.origin.url}#L${line}`;
  }

  step({ line, last, isFile, byHand }) {
    const [first, end] = [line, last].map(String); // With no separator of thousands.
    if (isFile) return say("There, select everything and paste.");
    if (byHand) return say("The example is near line {first}, in a form that cannot be pasted over, so make the same change there by hand.", { first });
    if (line === last) return say("There, select all of line {first} and paste.", { first });
    return say("There, select all of lines {first} to {last} and paste.", { first, last: end });
  }

  warnings() {
    const { answer, box } = this.editor;
    // Keep the old value until the next answer, so that the warning does not blink at each key.
    if (answer) this.hasFaults = answer.findings.some(({ severity }) => severity !== "note");
    return [
      this.isOutdated && say("Proposing this text would undo a newer change to the example."),
      this.isOfUnknownAge && say("This text may come from an earlier version of the example. Check that your pull request undoes no newer change."),
      this.isExercise && say("This example is meant to show a mistake. If your change corrects it, the site's checks will fail."),
      !this.isExercise && this.hasFaults && say("The text still has findings, so the site's checks may fail."),
      this.origin.isNumbered && changesLineCount(this.original, box.text) && say("The page picks or marks lines of this example by their numbers. Check that they are still right."),
    ].filter(Boolean);
  }

  async propose() {
    const { paste, editor } = this;
    if (!paste) return editor.report(say("Change the text first."));
    this.update();
    if (await editor.page.copy(paste.text)) {
      editor.report(say("Copied"));
      return open(this.address(paste), "_blank", "noopener,noreferrer");
    }
    const label = say("Could not copy. Copy this yourself, and follow the link above.");
    const area = element("textarea", { value: paste.text, readOnly: true, rows: 3, wrap: "off", ariaLabel: label });
    this.node.append(element("p", { className: "rdf-notice" }, label), area);
    area.focus();
    return area.select();
  }
}
