/**
 * A table of text boxes. It keeps a log of what was typed or pasted where, and reports the whole log each time,
 * so that no entry is lost when a quick hand is ahead of the server.
 */

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

class Grid {
  constructor(parent) {
    this.log = [];
    this.root = parent.appendChild(element("div", { className: "mtp-grid" }));
  }

  /** Show the server's texts, unless they are older than the visitor's. */
  update(data) {
    const shape = JSON.stringify([data.corner, data.rows, data.columns]);
    const rebuilt = shape !== this.shape;
    if (rebuilt) this.build(data);
    this.shape = shape;
    if (!rebuilt && data.seen < this.log.length) return;
    this.boxes.forEach((row, r) => row.forEach((box, c) => box && this.fill(box, data.texts[r][c])));
    for (const [r, c] of data.faults) this.boxes[r][c].ariaInvalid = true;
  }

  fill(box, text) {
    box.ariaInvalid = false;
    box.style.minWidth = `${Math.min(text.length, 14) + 1.5}ch`;
    const typing = box.value !== box.defaultValue;
    if (typing || box.value === text) return;
    box.value = box.defaultValue = text;
    if (box.matches(":focus")) box.select();
  }

  build({ corner, rows, columns, texts, colours }) {
    this.boxes = texts.map((row, r) => row.map((text, c) => (text === null ? null : this.box(r, c, rows, columns))));
    const heading = (textContent) => element("th", { textContent, title: textContent });
    const cell = (box, colour) => element("td", { style: colour ? `--set:${colour}` : "" }, box ?? "");
    const lines = this.boxes.map((row, r) =>
      element("tr", {}, heading(rows[r]), ...row.map((box, c) => cell(box, colours[r][c]))),
    );
    const head = element("thead", {}, element("tr", {}, ...[corner, ...columns].map(heading)));
    this.root.replaceChildren(element("table", {}, head, element("tbody", {}, ...lines)));
  }

  box(r, c, rows, columns) {
    const ariaLabel = `${rows[r]}, ${columns[c]}`;
    const box = element("input", { ariaLabel, size: 1, inputMode: "decimal", enterKeyHint: "next", autocomplete: "off" });
    box.onfocus = () => box.select();
    box.onblur = () => this.commit(box, r, c);
    box.onkeydown = (event) => this.key(event, r, c);
    box.onpaste = (event) => {
      const text = event.clipboardData.getData("text/plain");
      if (!/[\t\n]/.test(text.replace(/[\r\n]+$/, ""))) return;
      event.preventDefault();
      box.value = box.defaultValue;
      this.send({ at: [r, c], text, block: true });
    };
    return box;
  }

  commit(box, r, c) {
    if (box.value === box.defaultValue) return;
    box.defaultValue = box.value;
    this.send({ at: [r, c], text: box.value, block: false });
  }

  send(entry) {
    this.log = [...this.log, entry];
    this.report("log", this.log);
  }

  /** Enter goes down, and from the foot of a column to the head of the next. */
  key(event, r, c) {
    const box = event.target;
    if (event.key === "Escape") box.value = box.defaultValue;
    const steps = {
      Enter: this.boxes[r + 1]?.[c] ? [1, 0] : [-r, 1],
      ArrowDown: [1, 0],
      ArrowUp: [-1, 0],
      ArrowLeft: box.selectionStart === 0 && [0, -1],
      ArrowRight: box.selectionEnd === box.value.length && [0, 1],
    };
    const step = steps[event.key];
    if (!step || event.shiftKey) return;
    event.preventDefault();
    this.commit(box, r, c);
    this.boxes[r + step[0]]?.[c + step[1]]?.focus();
  }
}

export default function mount({ parentElement, data, setStateValue }) {
  const grid = (parentElement.grid ??= new Grid(parentElement));
  grid.report = setStateValue;
  grid.update(data);
}
