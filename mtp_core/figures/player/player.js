// Plays the chapters of story.py. One number, the time, decides all that is shown:
// chapter n runs from time n − 1 to time n, and chapter 0 is the still at time 0.

const SECONDS_A_CHAPTER = 3;
const SECONDS_BETWEEN = 1.6;
const MOST_CARDS = 4;
const CARD_GAP = 9;
const TYPE_SIZES = [21, 19, 17, 16, 15, 14, 13];
const TALLEST_TABLES = 270;
const TALLEST_STILL = 330;
const READABLE = 15;
const NARROW = 600;

const ICONS = {
  back: "M6 5h2.5v14H6zM19 5v14l-9.5-7z",
  forward: "M15.5 5H18v14h-2.5zM5 5v14l9.5-7z",
  play: "M7 4.5v15L19.5 12z",
  pause: "M6.5 5h4v14h-4zM13.5 5h4v14h-4z",
};

const clamp = (value, low = 0, high = 1) => Math.min(high, Math.max(low, value));
const mix = (from, to, share) => from + (to - from) * share;
const icon = (name) => `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;

/** Rises smoothly from 0 to 1 while `progress` goes from `start` to `end`. */
function phase(progress, start, end) {
  const share = clamp((progress - start) / (end - start));
  return share * share * (3 - 2 * share);
}

function pieceMarkup(piece, progress) {
  const travel = phase(progress, 0.25, 0.8);
  const fading = piece.lingers ? phase(progress, 0.6, 0.9) : phase(progress, 0.3, 0.8);
  const opacity = mix(...piece.opacity, fading);
  if (opacity === 0) return "";
  const [from, to] = piece.points;
  const points = from.map((value, n) => mix(value, to[n], travel).toFixed(1));
  if (piece.kind === "label") {
    const [letter, digits] = piece.text;
    return `<text x="${points[0]}" y="${points[1]}" dy="5" opacity="${opacity}"><tspan font-style="italic">${letter}</tspan>` +
      `<tspan dy="5" font-size="75%">${digits}</tspan></text>`;
  }
  const fill = piece.kind === "fill" ? piece.colour : "none";
  const pen = piece.kind === "fill" ? 1 : mix(...piece.pen, travel);
  const line = (width, paint, alpha) =>
    `<polyline points="${points.join(" ")}" fill="${fill}" stroke="${paint}" stroke-width="${width}" opacity="${alpha}"/>`;
  const glow = piece.witness ? 0.35 * opacity * (phase(progress, 0, 0.15) - phase(progress, 0.8, 1)) : 0;
  const halo = glow ? line(piece.lingers ? 22 : 11, piece.lingers ? "var(--warning)" : piece.colour, glow) : "";
  return halo + line(pen, piece.colour, opacity);
}

/** The drawing, on a stack of cards where Theorem 3 has made copies of it. */
function pictureMarkup(story, chapter, progress) {
  const at = chapter.reverse ? 1 - progress : progress;
  const drawing = story.motions[chapter.motion].map((piece) => pieceMarkup(piece, at)).join("");
  const [before, after] = chapter.copies.map((count) => Math.min(count, MOST_CARDS));
  const dealt = phase(at, 0.45, 1);
  const [x, y, width, height] = story.box;
  let markup = "";
  for (let card = after - 1; card >= 0; card--) {
    const isNew = card >= before;
    const shift = card * CARD_GAP * (isNew ? dealt : 1) + (isNew ? (card * 60 * Math.sin(Math.PI * dealt)) / after : 0);
    const opacity = after === 1 ? 0 : isNew || before === 1 ? clamp(dealt * 3) : 1;
    const solid = card === 0 && before !== after ? 1 - 0.5 * Math.sin(Math.PI * dealt) : 1;
    markup += `<g transform="translate(${shift} ${-shift})" opacity="${card ? opacity : 1}">` +
      `<rect x="${x}" y="${y}" width="${width}" height="${height}" rx="12" opacity="${opacity}" fill-opacity="${solid}"/>` +
      `${isNew || card === 0 ? drawing : ""}</g>`;
  }
  return markup;
}

/** The largest type at which the tables fit. If cells fly, the tables stand in one row. */
function fitTables(numbers) {
  const tables = numbers.querySelector(".mtp-tables");
  numbers.style.fontSize = "";
  if (!tables || numbers.clientWidth < NARROW) return;
  const still = !tables.querySelector("[data-to]");
  for (const size of TYPE_SIZES) {
    numbers.style.fontSize = `${size}px`;
    const { offsetTop, offsetHeight } = tables.firstElementChild;
    const inOneRow = tables.lastElementChild.offsetTop < offsetTop + offsetHeight;
    const lowEnough = tables.offsetHeight <= (still ? TALLEST_STILL : TALLEST_TABLES) || size <= READABLE;
    if ((inOneRow || still) && lowEnough) return;
  }
}

/** Copies of the cells that fly, each with the cell that it starts from and the one that it lands on. */
function prepareFlights(numbers) {
  const flights = [];
  for (const source of numbers.querySelectorAll("[data-to]")) {
    const target = numbers.querySelector(`[data-id="${source.dataset.to}"]`);
    if (!target) continue;
    const flyer = document.createElement("div");
    flyer.className = source.classList.contains("amount") ? "flyer amount" : "flyer";
    flyer.style.setProperty("--set", getComputedStyle(source).getPropertyValue("--set"));
    flyer.textContent = source.textContent;
    numbers.append(flyer);
    flights.push({ source, target, flyer });
  }
  return flights;
}

function fly(numbers, flights, progress) {
  const targets = [...numbers.querySelectorAll("[data-id]")];
  const travel = (target) => {
    const start = 0.22 + (0.36 * targets.indexOf(target)) / targets.length;
    return phase(progress, start, start + 0.38);
  };
  const frame = numbers.getBoundingClientRect();
  const boxes = flights.map(({ source, target }) => [source.getBoundingClientRect(), target.getBoundingClientRect()]);
  flights.forEach(({ target, flyer }, n) => {
    const share = travel(target);
    const [from, to] = boxes[n];
    flyer.hidden = share === 0 || share === 1;
    flyer.style.left = `${mix(from.left, to.left, share) - frame.left}px`;
    flyer.style.top = `${mix(from.top, to.top, share) - frame.top}px`;
    flyer.style.width = `${mix(from.width, to.width, share)}px`;
    flyer.style.height = `${from.height}px`;
  });
  for (const target of targets) target.classList.toggle("awaited", travel(target) < 1);
  numbers.style.setProperty("--marked", phase(progress, 0.02, 0.2));
}

class Player {
  /** `onChoice(theorems, chapter)` asks for a story with another order. Without it, the order is fixed. */
  constructor(root, story, onChoice) {
    Object.assign(this, { root, story, onChoice, time: 0, goal: 0, wait: 0, shown: null });
    this.last = story.chapters.length - 1;
    root.className = "mtp-player";
    root.tabIndex = 0;
    root.innerHTML = `
      <div class="controls">
        <button class="back" aria-label="Back" title="Back">${icon("back")}</button>
        <button class="play"></button>
        <button class="forward" aria-label="Forward" title="Forward">${icon("forward")}</button>
        <div class="track"><div class="tabs"></div>
          <input type="range" min="0" max="${this.last}" step="0.01" aria-label="Position in the reduction"></div>
      </div>
      <div class="words"><div aria-live="polite"><h3></h3><p class="sentence"></p></div><div class="options"></div></div>
      <div class="stage">
        <div class="scheme"><svg class="picture" role="img" aria-label="The scheme"></svg><div class="key"></div></div>
        <div class="numbers"></div>
      </div>
      <div class="facts"></div>`;
    const room = story.chapters.some((chapter) => chapter.copies[1] > 1) ? MOST_CARDS * CARD_GAP : 2;
    const [x, y, width, height] = story.box;
    this.part(".picture").setAttribute("viewBox", [x - 2, y - room, width + room + 2, height + room + 2].join(" "));
    root.style.setProperty("--stops", this.last + 1);
    this.part(".tabs").append(...story.chapters.map((chapter, n) => button(chapter.tab, () => this.show(n))));
    this.listen();
    this.draw();
    new ResizeObserver(() => fitTables(this.part(".numbers"))).observe(this.part(".controls"));
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  listen() {
    const back = () => this.jump(Math.ceil(this.time) - 1);
    const forward = () => (this.time < this.goal && this.goal - this.time <= 1 ? this.jump(this.goal) : this.step());
    this.part(".back").onclick = back;
    this.part(".forward").onclick = forward;
    this.part(".play").onclick = () => this.playOrPause();
    this.part("input").oninput = (event) => this.jump(Number(event.target.value));
    this.part(".numbers").onclick = (event) => event.target.dataset.pick && this.pick(event.target.dataset.pick);
    this.root.onkeydown = (event) => {
      const action = { ArrowLeft: back, PageUp: back, ArrowRight: forward, PageDown: forward }[event.key];
      if (!action) return;
      event.preventDefault();
      action();
    };
  }

  playOrPause() {
    if (this.time < this.goal) return this.jump(this.time);
    if (this.time === this.last) this.jump(0);
    this.run(this.last);
  }

  step() {
    this.run(Math.floor(this.time) + 1);
  }

  /** Play one chapter from its start. */
  show(chapter) {
    this.jump(Math.max(chapter - 0.999, 0));
    this.run(chapter);
  }

  jump(time) {
    this.stop();
    this.time = this.goal = clamp(time, 0, this.last);
    this.draw();
  }

  stop() {
    cancelAnimationFrame(this.request);
    this.wait = 0;
  }

  /** Move on to the time `goal`, with a rest after each chapter on the way. */
  run(goal) {
    this.stop();
    this.goal = Math.min(goal, this.last);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    let before = performance.now();
    const tick = (now) => {
      const seconds = clamp((now - before) / 1000, 0, 0.25);
      before = now;
      if (this.wait > 0) {
        this.wait -= seconds;
      } else {
        const end = Math.min(Math.floor(this.time) + 1, this.goal);
        this.time = calm ? end : Math.min(this.time + seconds / SECONDS_A_CHAPTER, end);
        if (this.time === end) this.wait = SECONDS_BETWEEN + (calm ? SECONDS_A_CHAPTER : 0);
        this.draw();
      }
      if (this.time < this.goal && this.root.isConnected) this.request = requestAnimationFrame(tick);
    };
    this.request = requestAnimationFrame(tick);
    this.draw();
  }

  draw() {
    const n = Math.ceil(this.time);
    const chapter = this.story.chapters[n];
    const progress = this.time - n + 1;
    if (n !== this.shown) this.open(n);
    this.part(".picture").innerHTML = pictureMarkup(this.story, chapter, progress);
    fly(this.part(".numbers"), this.flights, progress);
    this.part("input").value = this.time;
    this.part(".back").disabled = this.time === 0;
    this.part(".forward").disabled = this.time === this.last;
    const label = this.time < this.goal ? "Pause" : "Play";
    if (this.part(".play").textContent !== label) this.part(".play").innerHTML = icon(label.toLowerCase()) + label;
  }

  open(n) {
    const chapter = this.story.chapters[n];
    this.shown = n;
    this.part("h3").textContent = chapter.title;
    this.part(".sentence").textContent = chapter.sentence;
    for (const name of ["numbers", "facts", "key"]) this.part(`.${name}`).innerHTML = chapter[name];
    fitTables(this.part(".numbers"));
    this.flights = prepareFlights(this.part(".numbers"));
    [...this.part(".tabs").children].forEach((tab, k) => tab.setAttribute("aria-current", k === n));
    this.offer(chapter, n);
    const picks = this.root.querySelectorAll("[data-pick]");
    if (picks.length) this.pick(picks[Math.max(picks.length - 2, 0)].dataset.pick);
  }

  /** Where several theorems apply next, a button for each. */
  offer(chapter, n) {
    const planned = this.story.order[chapter.taken.length] ?? chapter.options[0];
    const choices = chapter.options.map((theorem) => {
      const choose = () => (theorem === planned ? this.show(n + 1) : this.onChoice([...chapter.taken, theorem], n + 1));
      const choice = button(`Theorem ${theorem}`, choose);
      choice.setAttribute("aria-pressed", theorem === planned);
      return choice;
    });
    this.part(".options").replaceChildren(...(this.onChoice && choices.length > 1 ? ["Next:", ...choices] : []));
  }

  pick(value) {
    for (const choice of this.root.querySelectorAll("[data-pick]")) {
      choice.setAttribute("aria-pressed", choice.dataset.pick === value);
    }
    for (const trace of this.root.querySelectorAll("[data-trace]")) trace.hidden = trace.dataset.trace !== value;
  }
}

function button(text, onclick) {
  return Object.assign(document.createElement("button"), { textContent: text, onclick });
}

/** Streamlit calls this on every run of the page. The player starts afresh only for another story. */
export default function mount({ parentElement, data, setTriggerValue }) {
  if (parentElement.storyId === data.id) return;
  parentElement.storyId = data.id;
  parentElement.querySelector(".mtp-player")?.remove();
  const root = parentElement.appendChild(document.createElement("div"));
  const onChoice = setTriggerValue && ((theorems, chapter) => setTriggerValue("choice", { theorems, chapter }));
  const player = new Player(root, data.story, onChoice);
  if (data.resume) player.show(data.resume);
}
