// Plays the chapters of chapters.py. One number, the time, decides all that is shown:
// chapter n runs from time n − 1 to time n, and chapter 0 is the still at time 0.

const SECONDS_A_BEAT = 1.6;
const SHORTEST_CHAPTER = 3;
const SECONDS_BETWEEN = 1.6;
const LONG_BOARD = 750;

const ICONS = {
  back: "M6 5h2.5v14H6zM19 5v14l-9.5-7z",
  forward: "M15.5 5H18v14h-2.5zM5 5v14l9.5-7z",
  play: "M7 4.5v15L19.5 12z",
  pause: "M6.5 5h4v14h-4zM13.5 5h4v14h-4z",
};

const clamp = (value, low = 0, high = 1) => Math.min(high, Math.max(low, value));
const mix = (from, to, share) => from + (to - from) * share;
const icon = (name) => `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="${ICONS[name]}"/></svg>`;
const element = (tag, textContent, more) => Object.assign(document.createElement(tag), { textContent }, more);
const button = (text, onclick) => element("button", text, { onclick });

/** Rises smoothly from 0 to 1 while `progress` goes from `start` to `end`. */
function phase(progress, start, end) {
  const share = clamp((progress - start) / (end - start));
  return share * share * (3 - 2 * share);
}

class Player {
  /**
   * `host.reorder(theorems, chapter)` asks for a story with another order; without it, the order is fixed.
   * `host.onward` is the label of a button at the reduction's end, which calls `host.leave()`.
   */
  constructor(root, story, host) {
    Object.assign(this, { root, story, host, time: 0, goal: 0, wait: 0, shown: null });
    this.last = story.chapters.length - 1;
    root.className = "mtp-player";
    root.classList.toggle("no-drawing", !story.motions);
    root.classList.toggle("no-numbers", !story.films.wide);
    root.classList.toggle("brief", Boolean(host.brief));
    root.classList.toggle("long", story.films.wide?.box[2] > LONG_BOARD);
    root.tabIndex = -1;
    root.innerHTML = `
      <div class="screen">
        <div class="controls">
          <button class="back" aria-label="Back" title="Back">${icon("back")}</button>
          <button class="play"></button>
          <button class="forward" aria-label="Forward" title="Forward">${icon("forward")}</button>
          <div class="track"><div class="tabs"></div>
            <input type="range" min="0" max="${this.last}" step="0.01" aria-label="Position in the animation"></div>
        </div>
        <div class="words" aria-live="polite"></div>
        <div class="options"></div>
        <div class="scheme"><svg class="picture" role="img" aria-label="The scheme"></svg><div class="key"></div></div>
        <div class="numbers"><svg class="board" role="img" aria-label="The numbers"></svg><small></small></div>
        <div class="legend"></div>
      </div>
      <div class="details"></div>
      <div class="facts"></div>`;
    if (story.motions) this.part(".picture").setAttribute("viewBox", pictureBox(story));
    if (story.films.wide) this.board = new Board(this.part(".board"), story.films);
    root.style.setProperty("--stops", this.last + 1);
    story.chapters.forEach((chapter, n) => this.list(chapter, n));
    this.listen();
    this.resize();
    new ResizeObserver(() => this.resize()).observe(this.part(".controls"));
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  /** All chapters' words lie on top of each other, so that the picture below them never jumps. */
  list(chapter, n) {
    const tab = button(chapter.tab, () => this.show(n));
    tab.prepend(element("small", `${chapter.above} `));
    this.part(".tabs").append(tab);
    const words = element("div");
    words.append(element("h3", chapter.title), element("p", chapter.sentence));
    this.part(".words").append(words);
  }

  resize() {
    this.board?.fit();
    this.draw();
  }

  listen() {
    const back = () => this.jump(Math.ceil(this.time) - 1);
    const forward = () => (this.time < this.goal && this.goal - this.time <= 1 ? this.jump(this.goal) : this.step());
    this.part(".back").onclick = back;
    this.part(".forward").onclick = forward;
    this.part(".play").onclick = () => this.playOrPause();
    this.part("input").oninput = (event) => this.jump(Number(event.target.value));
    this.part(".details").onclick = (event) => event.target.dataset.pick && this.pick(event.target.dataset.pick);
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

  /** Whether all that moves is on the screen. */
  inSight() {
    const { top, bottom } = this.part(this.board ? ".numbers" : ".scheme").getBoundingClientRect();
    return top >= 0 && bottom <= innerHeight && this.part(".controls").getBoundingClientRect().top >= 0;
  }

  /** Move on to the time `goal`, with a rest after each chapter on the way. */
  run(goal) {
    this.stop();
    this.goal = Math.min(goal, this.last);
    const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    if (!this.inSight()) this.part(".screen").scrollIntoView({ block: "start", behavior: calm ? "auto" : "smooth" });
    let before = performance.now();
    const tick = (now) => {
      const seconds = clamp((now - before) / 1000, 0, 0.25);
      before = now;
      if (this.wait > 0) {
        this.wait -= seconds;
      } else {
        const end = Math.min(Math.floor(this.time) + 1, this.goal);
        const length = Math.max(SHORTEST_CHAPTER, SECONDS_A_BEAT * (this.board?.beats(end) ?? 0));
        this.time = calm ? end : Math.min(this.time + seconds / length, end);
        if (this.time === end) this.wait = SECONDS_BETWEEN + (calm ? length : 0);
        this.draw();
      }
      if (this.time < this.goal && this.root.isConnected) this.request = requestAnimationFrame(tick);
    };
    this.request = requestAnimationFrame(tick);
    this.draw();
  }

  draw() {
    const n = Math.ceil(this.time);
    const progress = this.time - n + 1;
    if (n !== this.shown) this.open(n);
    if (this.story.motions) this.part(".picture").innerHTML = pictureMarkup(this.story, this.story.chapters[n], progress);
    this.board?.draw(n, progress);
    this.onmove?.(this.time);
    this.part("input").value = this.time;
    this.part(".back").disabled = this.time === 0;
    this.part(".forward").disabled = this.time === this.last;
    const label = this.time < this.goal ? "Pause" : "Play";
    if (this.part(".play").textContent !== label) this.part(".play").innerHTML = icon(label.toLowerCase()) + label;
  }

  open(n) {
    const chapter = this.story.chapters[n];
    this.shown = n;
    for (const name of ["details", "facts", "key", "legend"]) this.part(`.${name}`).innerHTML = chapter[name];
    [...this.part(".words").children].forEach((words, k) => words.classList.toggle("now", k === n));
    [...this.part(".tabs").children].forEach((tab, k) => tab.setAttribute("aria-current", k === n));
    this.offer(chapter, n);
    const picks = this.root.querySelectorAll("[data-pick]");
    if (picks.length) this.pick(picks[Math.max(picks.length - 2, 0)].dataset.pick);
  }

  /** Where several theorems apply next, a button for each; at the end, the way on. */
  offer(chapter, n) {
    const { reorder, onward, leave } = this.host;
    const planned = this.story.order?.[chapter.taken.length] ?? chapter.options[0];
    const choices = chapter.options.map((theorem) => {
      const choose = () => (theorem === planned ? this.show(n + 1) : reorder([...chapter.taken, theorem], n + 1));
      const choice = button(`Theorem ${theorem}`, choose);
      choice.setAttribute("aria-pressed", theorem === planned);
      return choice;
    });
    const offers = reorder && choices.length > 1 ? ["Next:", ...choices] : [];
    if (chapter.ending && onward) offers.push(element("button", `${onward} →`, { onclick: leave, className: "onward" }));
    this.part(".options").replaceChildren(...offers);
  }

  pick(value) {
    for (const choice of this.root.querySelectorAll("[data-pick]")) {
      choice.setAttribute("aria-pressed", choice.dataset.pick === value);
    }
    for (const trace of this.root.querySelectorAll("[data-trace]")) trace.hidden = trace.dataset.trace !== value;
  }
}

/** The time at which the visitor left each story. It outlives a change of page, but not a reload. */
const places = (globalThis.mtpPlaces ??= new Map());

/**
 * Streamlit calls this on every run of the page. The player starts afresh only for another story.
 * `data.play` is a chapter to play now. A story without a drawing has one chapter: it plays by itself
 * the first time if it is in sight, and otherwise shows its end.
 */
export default function mount({ parentElement, data, setTriggerValue }) {
  const known = parentElement.player;
  if (!known || known.id !== data.id) {
    known?.root.remove();
    const host = { brief: data.brief, onward: data.onward, leave: () => setTriggerValue("onward", true) };
    if (data.reorder) host.reorder = (theorems, chapter) => setTriggerValue("choice", { theorems, chapter });
    const player = new Player(parentElement.appendChild(element("div")), data.story, host);
    parentElement.player = Object.assign(player, { id: data.id });
    if (!data.story.motions) !known && data.id && player.inSight() ? player.show(1) : player.jump(1);
    else if (places.has(data.id)) player.jump(places.get(data.id));
    if (data.id) player.onmove = (time) => places.set(data.id, time);
  }
  if (data.play && parentElement.player.played !== data.play) parentElement.player.show(data.play);
  parentElement.player.played = data.play;
}
