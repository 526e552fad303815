// Lays a button over each cell and each potential of a tableau, and sends what is clicked or typed to Python,
// which checks it. Moves wait in a queue until Python has seen them, so that none is lost to quick fingers.

const NARROW = 640;
const ROOM_FOR_WORDS = 360;
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

const isPotential = (place) => /^[uv]/.test(place);

class Board {
  constructor(parent) {
    this.parent = parent;
    this.root = parent.appendChild(document.createElement("div"));
    this.root.className = "scroller";
    this.root.innerHTML = `<div class="board"><div class="picture" aria-hidden="true"></div>
      <div class="targets" role="group" aria-label="Tableau: arrow keys move, Enter picks"></div>
      <input hidden autocomplete="off" autocapitalize="characters" enterkeyhint="done" maxlength="30"></div>`;
    this.input = this.root.querySelector("input");
    this.buttons = new Map();
    this.queue = [];
    this.input.onkeydown = (event) => this.inputKey(event);
    this.input.onblur = () => document.hasFocus() && this.commit();
    // Streamlit takes single letters for shortcuts.
    this.root.onkeydown = (event) => event.stopPropagation();
  }

  draw(data) {
    const changed = JSON.stringify(data) !== JSON.stringify(this.data);
    this.data = data;
    if (!changed) return;
    const answered = this.queue.filter((move) => move.id <= data.seen).pop();
    this.queue = this.queue.filter((move) => move.id > data.seen);
    const focused = this.parent.activeElement;
    this.root.querySelector(".board").style.cssText = data.limits;
    this.input.placeholder = data.placeholder;
    this.root.querySelector(".picture").innerHTML = data.svg;
    this.drawTargets(answered && data.right === false ? answered.place : null);
    if (focused && !focused.isConnected) this.buttons.get(this.current).focus({ preventScroll: true });
    if (!this.queue.length) this.follow(answered, focused);
    if (answered) this.revealWords();
  }

  /** On a phone the words stand under the tableau, and would answer from below the edge. */
  revealWords() {
    if (innerWidth > NARROW || this.root.offsetHeight + ROOM_FOR_WORDS > innerHeight) return;
    this.root.style.scrollMarginBottom = `${ROOM_FOR_WORDS}px`;
    this.root.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  drawTargets(wrong) {
    this.targets = new Map(this.data.targets.map((target) => [target.place, target]));
    for (const [place, button] of this.buttons) {
      if (this.targets.has(place)) continue;
      button.remove();
      this.buttons.delete(place);
    }
    for (const { place, label, box, blank } of this.data.targets) {
      const button = this.buttons.get(place) ?? this.addButton(place);
      button.setAttribute("aria-label", label);
      button.classList.toggle("box", blank && isPotential(place));
      button.classList.toggle("wrong", place === wrong);
      [button.style.left, button.style.top, button.style.width, button.style.height] = box.map((n) => `${n}%`);
    }
    const firstBox = this.data.targets.find(({ blank }) => blank) ?? this.data.targets[0];
    this.makeCurrent(this.targets.has(this.current) ? this.current : firstBox.place);
  }

  addButton(place) {
    const button = this.root.querySelector(".targets").appendChild(document.createElement("button"));
    button.dataset.place = place;
    button.onclick = () => this.pick(place);
    button.onfocus = () => this.makeCurrent(place);
    button.onkeydown = (event) => this.buttonKey(event, place);
    this.buttons.set(place, button);
    return button;
  }

  /** The tableau is one stop for the Tab key. */
  makeCurrent(current) {
    this.current = current;
    for (const [place, button] of this.buttons) button.tabIndex = place === current ? 0 : -1;
  }

  /** Python has answered every move: put the number box where one is wanted, but disturb no typing. */
  follow(answered, focused) {
    const typing = focused === this.input && this.targets.get(this.open)?.blank;
    if (typing && (isPotential(this.open) || this.open === this.data.asking || answered?.place !== this.open)) return;
    const again = answered?.text && !this.data.right && this.targets.get(answered.place)?.blank;
    const place = this.data.asking ?? (again ? answered.place : null);
    if (place) this.openAt(place, again ? answered.text : "", Boolean(answered && focused));
    else this.close();
    if (again && focused) this.input.select();
  }

  pick(place) {
    if (this.targets.get(place).blank) this.openAt(place, "", true);
    if (!isPotential(place) && place !== this.data.asking) this.send(place, "");
  }

  buttonKey(event, place) {
    if (event.key in ARROWS) {
      event.preventDefault();
      this.step(place, ARROWS[event.key]);
    } else if (/^[-\d.,mM]$/.test(event.key) && !event.ctrlKey && !event.metaKey && this.targets.get(place).blank) {
      event.preventDefault();
      this.openAt(place, event.key, true);
    }
  }

  inputKey(event) {
    const place = this.open;
    const arrow = event.key in ARROWS && (!this.input.value || ARROWS[event.key][0]);
    if (!arrow && event.key !== "Enter" && event.key !== "Escape") return;
    event.preventDefault();
    if (event.key === "Escape") this.input.value = "";
    this.commit();
    this.close();
    if (arrow) this.step(place, ARROWS[event.key]);
  }

  step(place, [down, across]) {
    const [row, column] = this.targets.get(place).at;
    const next = this.data.targets.find(({ at }) => at[0] === row + down && at[1] === column + across);
    if (next) this.buttons.get(next.place).focus();
  }

  openAt(place, text, focus) {
    const { box, label } = this.targets.get(place);
    this.open = place;
    Object.assign(this.input, { hidden: false, value: text, ariaLabel: `Number for ${label}` });
    // A phone's number pad has no minus sign, which a potential may need.
    this.input.inputMode = isPotential(place) ? "text" : "decimal";
    Object.assign(this.input.style, {
      left: `${box[0] + box[2] / 2}%`,
      top: `${box[1] + box[3] * 0.52}%`,
      width: `${box[2] * 0.8}%`,
    });
    if (focus) this.input.focus();
  }

  commit() {
    const text = this.input.value.trim();
    this.input.value = "";
    if (text && this.open) this.send(this.open, text);
  }

  close() {
    const place = this.open;
    this.open = null;
    if (this.parent.activeElement === this.input) this.buttons.get(place ?? this.current)?.focus();
    this.input.hidden = true;
  }

  send(place, text) {
    const id = Math.max(Date.now(), this.data.seen + 1, ...this.queue.map((move) => move.id + 1));
    this.queue.push({ id, place, text });
    this.trigger("moves", this.queue);
  }
}

/** Streamlit calls this on every run of the page. */
export default function mount({ parentElement, data, setTriggerValue }) {
  parentElement.board ??= new Board(parentElement);
  parentElement.board.trigger = setTriggerValue;
  parentElement.board.draw(data);
}
