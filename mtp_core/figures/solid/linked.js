/** Lights a condition, or a cell, in the drawing and the solid together. All of it happens in the browser. */

const NARROW = 600;
const SCROLLBAR = 20; // A scrollbar that comes or goes is no reason to lay out again.
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function adds(total, cell) {
  const at = cell.dataset.at.split(",");
  return total.dataset.at.split(",").every((i, axis) => i === "" || i === at[axis]);
}

function spot(tile) {
  const { e, f } = tile.transform.baseVal[0].matrix;
  return [e, f];
}

class Linked {
  /** `memory` outlasts new pictures: the picked set, and what the cells show. */
  constructor(root, memory) {
    Object.assign(this, { root, memory });
    [this.cells, this.totals, this.sets] = [".cell", ".total", "[data-set]"].map((kind) => this.all(kind));
    this.tiles = this.all(".stage [data-at][transform]");
    this.picked = this.sample(memory.set) ?? this.sample(root.querySelector(".solid").dataset.first);
    this.prepare();
    this.light(this.picked);
    this.show(memory.show ?? "amount");

    const point = (event) => this.light(this.subject(event.target) ?? this.picked);
    root.onpointerover = (event) => event.pointerType !== "touch" && point(event);
    root.onpointerleave = () => this.light(this.picked);
    root.addEventListener("focusin", (event) => this.pick(this.subject(event.target)));
    root.onclick = (event) => this.click(event.target);
    root.onkeydown = (event) => this.key(event);
  }

  all(selector) {
    return [...this.root.querySelectorAll(selector)];
  }

  sample(j) {
    return this.totals.find((total) => total.matches(`.sample[data-margin="${j}"]`));
  }

  /** Make the marks reachable: by the keyboard, and by a finger, which needs more than a thin stroke. */
  prepare() {
    for (const svg of this.all("svg[role]")) svg.setAttribute("role", "group");
    for (const shape of this.all(".drawing [data-set]")) {
      const reach = shape.cloneNode(true);
      for (const name of reach.getAttributeNames()) reach.removeAttribute(name);
      reach.classList.add("reach");
      shape.append(reach);
      shape.setAttribute("role", "button");
      shape.setAttribute("tabindex", 0);
      shape.setAttribute("aria-label", this.sample(shape.dataset.set).dataset.name);
    }
    for (const svg of this.all(".drawing svg")) svg.style.maxWidth = `${1.2 * svg.viewBox.baseVal.width}px`;
    for (const tile of this.tiles) Object.assign(tile, { role: "button", ariaLabel: tile.dataset.name });
    const longest = (name) => this.tiles.map((tile) => tile.dataset[name]).sort((a, b) => b.length - a.length)[0];
    Object.assign(this.root.querySelector(".room").dataset, { first: longest("name"), second: longest("detail") });
    this.enterAt(this.tiles.includes(this.picked) ? this.picked : this.tiles[0]);
  }

  /** The solid is one stop for the Tab key. The arrow keys move within it. */
  enterAt(entry) {
    for (const tile of this.tiles) tile.setAttribute("tabindex", tile === entry ? 0 : -1);
  }

  /** The cell or total that an element stands for. A set stands for one of its totals. */
  subject(element) {
    const j = element.closest("[data-set]")?.dataset.set;
    if (j === undefined) return element.closest("[data-at]");
    return this.picked.dataset.margin === j ? this.picked : this.sample(j);
  }

  pick(tile) {
    if (!tile) return;
    this.picked = tile;
    this.memory.set = tile.dataset.margin ?? this.memory.set;
    if (this.tiles.includes(tile)) this.enterAt(tile);
    this.light(tile);
    this.reveal(tile);
  }

  /** Scroll a wide solid sideways, and never the page. */
  reveal(tile) {
    const stage = this.root.querySelector(".stage");
    const [inner, outer] = [tile.getBoundingClientRect(), stage.getBoundingClientRect()];
    const left = Math.min(inner.left - outer.left, 0) + Math.max(inner.right - outer.right, 0);
    if (left && inner.width) stage.scrollBy({ left: left + 12 * Math.sign(left), behavior: "smooth" });
  }

  light(tile) {
    if (tile === this.lit) return;
    this.lit = tile;
    const { margin, colour } = tile.dataset;
    const isCell = margin === undefined;
    for (const cell of this.cells) cell.classList.toggle("lit", isCell ? cell === tile : adds(tile, cell));
    for (const total of this.totals) total.classList.toggle("lit", isCell ? adds(total, tile) : total === tile);
    for (const set of this.sets) {
      set.classList.toggle("lit", set.dataset.set === margin);
      set.classList.toggle("dim", !isCell && set.dataset.set !== margin);
    }
    this.root.style.setProperty("--lit", colour ?? "var(--grey)");
    this.root.classList.toggle("on-cell", isCell);
    const [first, second] = this.root.querySelector(".sentence > div").children;
    first.textContent = tile.dataset.name;
    second.textContent = tile.dataset.detail;
  }

  show(what) {
    const buttons = this.all("[data-show]");
    for (const button of buttons) button.setAttribute("aria-pressed", button.dataset.show === what);
    if (buttons.length) for (const cell of this.cells) cell.lastChild.textContent = cell.dataset[what];
    for (const cell of this.cells) cell.ariaLabel = `${cell.dataset.name}: ${cell.textContent}`;
  }

  click(target) {
    if (target.dataset.show) this.show((this.memory.show = target.dataset.show));
    else this.pick(this.subject(target));
    // On a phone the solid stands under the drawing, where what has just lit up may be out of sight.
    const drawing = target.closest(".drawing");
    const [above, below] = [drawing, this.root.querySelector(".solid")].map((part) => part?.getBoundingClientRect());
    if (drawing && above.bottom <= below.top && below.bottom > innerHeight) drawing.scrollIntoView({ behavior: "smooth" });
  }

  key(event) {
    const step = STEPS[event.key];
    if (!step || !this.tiles.includes(event.target)) return;
    event.preventDefault();
    const [x, y] = spot(event.target);
    const distance = (tile) => {
      const [dx, dy] = [spot(tile)[0] - x, spot(tile)[1] - y];
      if (dx * step[0] + dy * step[1] < 1 || (step[0] && Math.abs(dy) > 1)) return Infinity;
      return Math.abs(dx) + 4 * Math.abs(dy);
    };
    const next = this.tiles.reduce((best, tile) => (distance(tile) < distance(best) ? tile : best), event.target);
    next.focus();
  }
}

/** Put the pictures on the page. Where a row of solids has no room, its upright twin takes its place. */
function render(parent, html) {
  const focused = parent.activeElement?.id;
  const holder = Object.assign(document.createElement("template"), { innerHTML: html });
  const root = holder.content.firstChild;
  const old = parent.querySelector(".mtp-linked");
  if (old) old.replaceWith(root);
  else parent.append(root);
  const [stage, twin] = [".stage", "template"].map((selector) => root.querySelector(selector));
  if (twin && stage.clientWidth < Math.min(stage.scrollWidth, NARROW)) stage.replaceWith(twin.content);
  parent.fitted = twin && root.clientWidth;
  new Linked(root, parent.memory);
  if (focused) root.querySelector(`#${focused}`)?.focus({ preventScroll: true });
}

/**
 * A button with `data-action` is the page's own. Its click is reported with the state of all toggles, so that
 * a quick second click does not undo the first.
 */
function act(parent, button) {
  if (button.ariaPressed) button.ariaPressed = button.ariaPressed !== "true";
  const pressed = (row) => [...row.querySelectorAll('[aria-pressed="true"]')].map((toggle) => +toggle.value);
  const sets = [...parent.querySelectorAll(".toggles")].map(pressed);
  parent.awaited = Math.random();
  parent.report("action", { name: button.dataset.action, value: +button.value, sets, ticket: parent.awaited });
}

/** The answer to a click comes alone. Ask for the rest of the page once it is painted, unless a new click will. */
function acknowledge(parent) {
  parent.awaited = undefined;
  requestAnimationFrame(() => setTimeout(() => parent.awaited ?? parent.report("drawn", true)));
}

/** Streamlit calls this on every run of the page. */
export default function mount({ parentElement: parent, data, setTriggerValue }) {
  parent.report = setTriggerValue;
  if (!parent.memory) {
    parent.memory = {};
    parent.addEventListener("click", ({ target }) => target.dataset.action && act(parent, target));
    new ResizeObserver(() => {
      const width = parent.querySelector(".mtp-linked").clientWidth;
      if (parent.fitted !== null && Math.abs(parent.fitted - width) > SCROLLBAR) {
        requestAnimationFrame(() => render(parent, parent.shown));
      }
    }).observe(parent.host);
  }
  if (data.answered === parent.awaited) acknowledge(parent);
  else if (parent.shown === data.html) return;
  if (parent.memory.lit !== data.lit) Object.assign(parent.memory, { lit: data.lit, set: undefined });
  parent.shown = data.html;
  render(parent, data.html);
}
