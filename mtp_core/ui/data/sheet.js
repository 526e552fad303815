// A sheet with its cells coloured. It reports {field, range} for a range, or {column, role} for a column.

const FIELDS = {
  costs: ["Costs", "costs", "the costs, without their labels"],
  supply: ["Supply", "totals 0", "the supplies"],
  demand: ["Demand", "totals 1", "the demands"],
  row_labels: ["Row labels", "labels", "the labels of the rows"],
  column_labels: ["Column labels", "labels", "the labels of the columns"],
  limits: ["Limits", "totals 2", "upper limits for each route, or for each layer of costs"],
  extra: ["Extra costs", "costs", "further costs for each unit, such as those of production"],
};
const EDGE = 18; // px: room for a scroll bar
const MAIN = ["costs", "supply", "demand"];
const KEY = { costs: "costs", totals: "totals", labels: "labels", unknowns: "the plan's cells", fault: "the fault" };

function make(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function colour(element, kind, colours) {
  const [name, margin] = kind.split(" ");
  element.classList.add(name);
  if (margin) element.style.setProperty("--tint", colours[margin]);
}

function drawTable(root, data, report) {
  const table = make(make(root, "div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel: "The sheet" }), "table");
  const head = make(table, "thead");
  const letters = make(head, "tr");
  make(letters, "th", { role: "cell" });
  data.columns.forEach(([column, name], j) => {
    const cell = make(letters, "th", { textContent: name, scope: "col" });
    cell.classList.toggle("skips", j > 0 && column > data.columns[j - 1][0] + 1);
    if (!data.roles) return;
    const select = make(cell, "select", { ariaLabel: `Role of column ${name}` });
    for (const role of data.choices) make(select, "option", { textContent: role, selected: role === data.roles[j] });
    select.classList.toggle("unused", data.roles[j] === "skip");
    select.onchange = () => report({ column, role: select.value });
  });
  const body = make(table, "tbody");
  data.rows.forEach((row, i) => {
    const line = make(body, "tr", { className: i > 0 && row > data.rows[i - 1] + 1 ? "skips" : "" });
    line.classList.toggle("empty", !data.texts[i].some(Boolean));
    make(line, "th", { textContent: row + 1, scope: "row" });
    data.texts[i].forEach((text, j) => {
      const kind = data.kinds[data.paint[i][j]];
      const cell = make(line, "td", { textContent: text, title: text.length > 16 ? text : kind.split(" ")[0] });
      Object.assign(cell.dataset, { i, j, name: data.columns[j][1] + (row + 1) });
      if (kind) colour(cell, kind, data.colours);
      else if (data.kinds.length > 1 && /^\W*\d/.test(text)) cell.className = "unused";
    });
  });
  return body;
}

function drawFields(bar, data, memory, report, refresh) {
  for (const [field, [label, kind]] of Object.entries(FIELDS)) {
    const chip = make(bar, "label", { className: "chip" });
    chip.dataset.field = field;
    chip.hidden = !MAIN.includes(field) && !memory.more && !(field === "extra" && data.fields.extra);
    colour(chip, kind, data.colours);
    make(chip, "span", { textContent: label });
    const input = make(chip, "input", { value: data.fields[field], placeholder: "mark", spellcheck: false });
    input.size = Math.min(Math.max(input.value.length, 4), 22);
    input.onchange = () => report({ field, range: input.value });
    input.onfocus = () => refresh(field);
    // A tap on the name arms the chip without bringing up a keyboard.
    chip.onclick = (event) => {
      if (event.target === input) return;
      event.preventDefault();
      refresh(field);
    };
  }
  const more = make(bar, "button", { textContent: "More…", hidden: Boolean(memory.more) });
  more.onclick = () => {
    memory.more = more.hidden = true;
    for (const chip of bar.querySelectorAll(".chip")) chip.hidden = false;
  };
}

// A drag marks a range, and so do two taps on its corners. With Ctrl or ⌘ it is added to those marked.
function allowPointing(body, data, memory, report) {
  let start = null;
  let last = null;
  let isSecond = false;
  const cellOf = (event) => body.getRootNode().elementFromPoint(event.clientX, event.clientY)?.closest("td");
  const span = (end, axis) => [start, end].map((cell) => Number(cell.dataset[axis])).sort((a, b) => a - b);
  const outline = (end) => {
    last = end;
    const [[top, bottom], [left, right]] = [span(end, "i"), span(end, "j")];
    for (const cell of body.querySelectorAll("td")) {
      const { i, j } = cell.dataset;
      cell.classList.toggle("pointed", i >= top && i <= bottom && j >= left && j <= right);
    }
    return [[top, left], [bottom, right]].map(([i, j]) => body.rows[i].cells[j + 1].dataset.name);
  };
  body.onpointerdown = (event) => {
    if (!memory.armed || !cellOf(event)) return;
    isSecond = Boolean(start);
    start ??= cellOf(event);
    if (event.pointerType === "mouse") body.setPointerCapture(event.pointerId);
    outline(cellOf(event));
  };
  // A drag beyond the edge scrolls the sheet, and ends at the nearest cell.
  body.onpointermove = (event) => {
    if (!start || event.pointerType !== "mouse") return;
    const scroller = body.closest(".scroller");
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    const within = (at, low, high) => Math.min(Math.max(at, low + 4), high - EDGE);
    const near = { clientX: within(event.clientX, left, right), clientY: within(event.clientY, top, bottom) };
    if (event.buttons) scroller.scrollBy(event.clientX - near.clientX, event.clientY - near.clientY);
    const end = cellOf(event) ?? (event.buttons ? cellOf(near) : null);
    if (end) outline(end);
  };
  body.onpointercancel = () => {
    if (isSecond) return;
    start?.classList.remove("pointed");
    start = null;
  };
  body.onpointerup = (event) => {
    const end = cellOf(event) ?? last;
    if (!start || !end || !memory.armed || (end === start && !isSecond)) return;
    const range = data.prefix + [...new Set(outline(end))].join(":");
    const before = (event.ctrlKey || event.metaKey) && data.fields[memory.armed];
    start = null;
    report({ field: memory.armed, range: before ? `${before},${range}` : range });
  };
}

function drawKey(root, data) {
  const key = make(root, "p", { className: "key" });
  for (const [name, words] of Object.entries(KEY)) {
    const kinds = [...new Set(data.kinds.filter((kind) => kind.startsWith(name)))].slice(0, 4);
    if (!kinds.length) continue;
    const entry = make(key, "span");
    for (const kind of kinds) colour(make(entry, "i"), kind, data.colours);
    entry.append(words);
  }
  make(key, "span", { textContent: "Pale numbers were not used.", hidden: !root.querySelector("td.unused") });
}

export default function ({ data, parentElement, setTriggerValue }) {
  const old = parentElement.querySelector(".mtp-sheet");
  const memory = old?.memory.id === data.id ? old.memory : { id: data.id };
  const content = JSON.stringify(data);
  if (memory.content === content) return;
  const { scrollTop, scrollLeft } = (memory.content && old.querySelector(".scroller")) || {};
  old?.remove();
  const root = make(parentElement, "div", { className: "mtp-sheet", memory });
  const report = (event) => setTriggerValue("marked", event);
  const bar = make(root, "div", { className: "chips" });
  const help = make(root, "p", { className: "help", role: "status" });
  const refresh = (armed) => {
    memory.armed = armed;
    root.classList.toggle("armed", Boolean(armed));
    for (const chip of bar.querySelectorAll(".chip")) chip.classList.toggle("on", chip.dataset.field === armed);
    help.textContent = armed
      ? `Drag over ${FIELDS[armed][2]}, or tap two corners.`
      : data.help;
  };
  if (data.fields) drawFields(bar, data, memory, report, refresh);
  const body = drawTable(root, data, report);
  if (data.fields) allowPointing(body, data, memory, report);
  drawKey(root, data);
  // After each reading, the next range that is lacking is ready to be marked.
  const lacking = data.isOpen ? MAIN.find((field) => !data.fields[field]) : null;
  refresh(data.fields && (memory.round === data.round ? memory.armed : lacking));
  Object.assign(memory, { content, round: data.round });
  root.querySelector(".scroller").scrollTo(scrollLeft ?? 0, scrollTop ?? 0);
}
