// Moves the drawing of the scheme, as motion.py has laid it out.

const MOST_CARDS = 4;
const CARD_GAP = 9;

/** The view box, with room for a stack of cards if one is dealt. */
function pictureBox(story) {
  const room = story.chapters.some((chapter) => chapter.copies[1] > 1) ? MOST_CARDS * CARD_GAP : 2;
  const [x, y, width, height] = story.box;
  return [x - 2, y - room, width + room + 2, height + room + 2].join(" ");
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
