// Draws the numbers: any moment between two poses of a film from sprites.py.

const LINE_HEIGHT = 16;
const LARGEST_SCALE = 1.6;

const escaped = (text) => text.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** The poses in full, each a map from a sprite's number to [x, y, width, height, kind, text, …]. */
function unpack(film) {
  let pose = new Map();
  return film.poses.map((changes) => {
    pose = new Map(pose);
    for (const [key, sprite] of Object.entries(changes)) sprite ? pose.set(key, sprite) : pose.delete(key);
    return pose;
  });
}

/** Where a sprite's text is anchored. Its kind's style says which end of the text that is. */
function anchor([x, y, width, height], kinds) {
  if (kinds.includes("frame")) return [x + 10, y + 16];
  if (kinds.includes("corner")) return [x + 3, y + 7.5];
  if (kinds.includes("start")) return [x + 6, y + height / 2];
  return [kinds.includes("end") ? x + width - 4 : x + width / 2, y + height / 2];
}

function spriteMarkup(box, [kind, text = "", colour, note, was], opacity, ink = 1) {
  if (opacity <= 0) return "";
  const [x, y, width, height] = box;
  const kinds = kind.split(" ");
  const [left, middle] = anchor(box, kinds);
  const lines = text.split("\n").map((line, n, all) => {
    const words = (was ? `<tspan class="was">${escaped(was)}</tspan> ` : "") + escaped(line) +
      (note ? `<tspan class="note"> ${escaped(note)}</tspan>` : "");
    return `<text x="${left}" y="${middle + (n - (all.length - 1) / 2) * LINE_HEIGHT}" dy="0.34em" fill-opacity="${ink}">${words}</text>`;
  });
  const rule = kinds.includes("struck") ? `<path d="M${x + 2} ${y + height - 4}L${x + width - 2} ${y + 4}"/>`
    : kinds.includes("group") ? `<path d="M${x} ${y + height}h${width}"/>` : "";
  return `<g opacity="${opacity}"><g class="${kind}"${colour ? ` style="--set:${colour}"` : ""}>` +
    `<rect x="${x}" y="${y}" width="${width}" height="${height}"/>${lines.join("")}${rule}</g></g>`;
}

/** What a sprite says, and where. Two different writings are never seen on top of each other. */
const writing = ([kind, text, , note, was]) => String([text, note, was, kind.includes("corner")]);

/** What leaves fades first, then the rest travels, and what is new comes last. Frames lie at the back. */
function boardMarkup(from, to, progress) {
  const travel = phase(progress, 0.1, 0.8);
  const [back, resting, moving] = [[], [], []];
  for (const key of new Set([...to.keys(), ...from.keys()])) {
    const [old, next] = [from.get(key), to.get(key)];
    const [first, last] = [old ?? next, next ?? old];
    const box = first.slice(0, 4).map((value, n) => mix(value, last[n], travel));
    const [oldLook, newLook] = [first.slice(4), last.slice(4)];
    let markup = spriteMarkup(box, newLook, !old ? phase(progress, 0.6, 0.9) : !next ? 1 - phase(progress, 0, 0.3) : 1);
    if (String(oldLook) !== String(newLook)) {
      const [oldInk, newInk] = writing(oldLook) === writing(newLook) ? [1, 1] : [1 - phase(progress, 0.2, 0.4), phase(progress, 0.4, 0.6)];
      markup = spriteMarkup(box, oldLook, 1 - phase(progress, 0.3, 0.6), oldInk) + spriteMarkup(box, newLook, phase(progress, 0.2, 0.5), newInk);
    }
    const above = /amount|lit|ring|badge/.test(last[4]);
    const onTop = first[0] !== last[0] || first[1] !== last[1] || above;
    (last[4].startsWith("frame") ? back : onTop ? moving : resting).push([above, markup]);
  }
  moving.sort(([a], [b]) => a - b);
  return [...back, ...resting, ...moving].map(([, markup]) => markup).join("");
}

class Board {
  constructor(svg, films) {
    Object.assign(this, { svg, films });
  }

  /** Take the film that comes out larger in the room at hand, but the wide one unless it gets small. */
  fit() {
    const width = this.svg.parentElement.clientWidth;
    const film = width >= 560 || width / this.films.wide.box[2] >= 0.85 ? this.films.wide : this.films.narrow;
    if (film === this.film) return;
    this.film = film;
    this.poses = unpack(film);
    this.svg.setAttribute("viewBox", film.box.join(" "));
    this.svg.nextElementSibling.textContent = film.note;
    this.svg.style.maxWidth = `${film.box[2] * LARGEST_SCALE}px`;
  }

  /** How many changes a chapter has. */
  beats(n) {
    return n ? this.film.ends[n] - this.film.ends[n - 1] : 0;
  }

  draw(n, progress) {
    const at = this.film.ends[n] - (1 - progress) * this.beats(n);
    const [from, to] = [this.poses[Math.floor(at)], this.poses[Math.ceil(at)]];
    this.svg.innerHTML = boardMarkup(from, to, at % 1);
  }
}
