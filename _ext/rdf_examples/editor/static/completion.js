// The list of names that opens at the cursor. Python chooses them; this shows them, and puts the chosen one in.
import { ask, say } from "./checker.js";
import { element } from "./dom.js";

const NAME_BEFORE = /[\p{L}\p{N}_:.-]*$/u;
const PAGE = 8;
let lists = 0;

export class Completion {
  list = element("ul", { className: "rdf-choices", id: `rdf-choices-${++lists}`, role: "listbox", ariaLabel: say("Suggestions"), tabIndex: 0, hidden: true });
  // What is offered: the text that it was found for, the name's start and end there, and the choices.
  offer = null;
  // Counts the requests, so that a late answer does not open the list.
  turn = 0;

  constructor(box, parent, getRequest) {
    Object.assign(this, { box, parent, getRequest });
    const { area } = box;
    parent.append(this.list);
    area.setAttribute("aria-autocomplete", "list");
    area.setAttribute("aria-controls", this.list.id);
    area.addEventListener("input", (event) => this.typed(event));
    // Capture keys before the text box handles them.
    parent.addEventListener("keydown", (event) => event.target === area && this.pressed(event), true);
    for (const name of ["blur", "pointerdown", "wheel"]) area.addEventListener(name, () => this.close(), { passive: true });
    box.editor.container.addEventListener("scroll", () => this.offer && this.place(this.offer.start));
    this.list.addEventListener("mousedown", (event) => event.preventDefault()); // The box keeps the focus.
  }

  typed({ inputType, data }) {
    const { text, area } = this.box;
    const [name] = text.slice(Math.max(area.selectionStart - 200, 0), area.selectionStart).match(NAME_BEFORE);
    const isKey = (inputType === "insertText" && [...(data ?? "")].length === 1) || inputType === "insertCompositionText";
    const isWanted = this.offer ? name && (isKey || inputType === "deleteContentBackward") : isKey && (name.length > 1 || name === ":");
    if (!isWanted || name.endsWith(".")) return this.close();
    this.narrow();
    return this.request();
  }

  // Until the answer comes, Enter must not take a choice that no longer fits.
  narrow() {
    if (!this.offer) return;
    const { text, start, end, choices } = this.offer;
    const [now, cursor] = [this.box.text, this.box.area.selectionStart];
    const isSameName = cursor > start && now.startsWith(text.slice(0, start)) && now.endsWith(text.slice(end));
    const typed = now.slice(start, cursor);
    const fitting = choices.filter((choice) => [choice.text, choice.text.replace(/^.*?:/, "")].some((name) => name.startsWith(typed)));
    this.show({ text: now, start, end: end + now.length - text.length, choices: isSameName ? fitting : [] });
  }

  async request() {
    const [turn, { text, area }] = [++this.turn, this.box];
    const isCurrent = () => turn === this.turn && text === this.box.text;
    // Ignore a failure here: the check of the same text reports it.
    const found = await ask(() => isCurrent() && ["complete", this.getRequest(), area.selectionStart]).catch(() => null);
    if (found && isCurrent()) this.show({ text, ...found });
  }

  show(offer) {
    const { text, start, end, choices } = offer;
    const isDone = choices.length === 1 && choices[0].text === text.slice(start, end) && !choices[0].edits.length;
    if (!choices.length || isDone) return this.hide();
    // A choice that the reader has moved to stays chosen.
    const moved = this.active > 0 && this.offer?.choices[this.active].text;
    this.offer = offer;
    this.list.replaceChildren(...choices.map((choice, index) => this.option(choice, index)));
    this.list.hidden = false;
    this.place(start);
    return this.activate(Math.max(choices.findIndex((choice) => choice.text === moved), 0));
  }

  option({ text, label, note }, index) {
    const parts = Object.entries({ name: text, label, detail: note });
    const spans = parts.flatMap(([part, words]) => [element("span", { className: `rdf-choice-${part}` }, words), " "]);
    return element("li", { id: `${this.list.id}-${index}`, role: "option", onclick: () => this.accept(index) }, ...spans);
  }

  place(offset) {
    const [at, room, { style }] = [this.box.rectangleAt(offset), this.parent.getBoundingClientRect(), this.list];
    // On a phone the keyboard covers a part of the window.
    const [top, bottom] = [visualViewport.offsetTop, visualViewport.offsetTop + visualViewport.height];
    const isAbove = at.bottom + this.list.offsetHeight > bottom && at.top - top > bottom - at.bottom;
    style.left = "0";
    style.left = `${Math.max(Math.min(at.left - room.left - 8, room.width - this.list.offsetWidth), 0)}px`;
    style.top = `${(isAbove ? at.top - this.list.offsetHeight - 2 : at.bottom + 2) - room.top}px`;
  }

  activate(index) {
    const { list } = this;
    this.active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    const { id, offsetTop, offsetHeight } = list.children[index];
    this.box.area.setAttribute("aria-activedescendant", id);
    list.scrollTop = Math.min(Math.max(list.scrollTop, offsetTop + offsetHeight - list.clientHeight), offsetTop);
  }

  pressed(event) {
    if (event.isComposing || ["Shift", "Control", "Alt", "Meta"].includes(event.key)) return;
    const act = event.ctrlKey && event.key === " " ? () => this.request() : this.offer && this.actionOf(event);
    if (act) {
      event.preventDefault();
      event.stopPropagation();
      act();
    } else if (/^(Arrow|Page|Home|End|Escape|Enter|Tab)/.test(event.key)) {
      this.close();
    }
  }

  actionOf({ key, shiftKey, ctrlKey, altKey, metaKey }) {
    if (shiftKey || ctrlKey || altKey || metaKey) return null;
    const count = this.offer.choices.length;
    return {
      ArrowDown: () => this.activate((this.active + 1) % count),
      ArrowUp: () => this.activate((this.active + count - 1) % count),
      PageDown: () => this.activate(Math.min(this.active + PAGE, count - 1)),
      PageUp: () => this.activate(Math.max(this.active - PAGE, 0)),
      Enter: () => this.accept(this.active),
      Tab: () => this.accept(this.active),
      Escape: () => this.close(),
    }[key];
  }

  accept(index) {
    const { start, end, choices } = this.offer;
    const { text, edits } = choices[index];
    this.close();
    this.box.apply([...edits, [start, end, text]]);
    if (text.endsWith(":")) this.request(); // A prefix leads on to its terms.
  }

  hide() {
    this.offer = null;
    this.list.hidden = true;
    this.box.area.removeAttribute("aria-activedescendant");
  }

  close() {
    this.turn++;
    this.hide();
  }
}
