// A sheet with its cells coloured. It reports {field, range} for a range, or {column, role} for a column.

const FIELDS = {
  costs: ["Costs", "costs", "the costs, without their labels"],
  supply: ["Supply", "totals 0", "the supplies, or type their numbers"],
  demand: ["Demand", "totals 1", "the demands, or type their numbers"],
  row_labels: ["Row labels", "labels", "the labels of the rows"],
  column_labels: ["Column labels", "labels", "the labels of the columns"],
  limits: ["Limits", "totals 2", "the upper limits for each route, or for each layer of costs"],
  extra: ["Extra costs", "costs", "the further costs for each unit, such as those of production"],
};
const EDGE = 18; // px: room for a scroll bar
const IS_TOUCH = matchMedia("(pointer: coarse)").matches;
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

// A sentence runs on over the empty cells beside it, as in a spreadsheet.
function spill(cell) {
  const { textContent } = cell;
  Object.assign(cell, { className: "spills", textContent: "" });
  make(cell, "span", { textContent });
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
      else if (text.length > 16 && !data.texts[i].slice(j + 1).some(Boolean)) spill(cell);
      else if (data.kinds.length > 1 && /^\P{L}*\d/u.test(text)) cell.className = "unused";
    });
  });
  return body;
}

// Ranges that all lie on the sheet in view are shown, and may be typed, without its name.
function withoutSheet(ranges, prefix) {
  const short = ranges.replaceAll(`,${prefix}`, ",").slice(prefix.length);
  return ranges.startsWith(prefix) && !short.includes("!") ? short : ranges;
}

function withSheet(ranges, prefix) {
  return /[a-z]/i.test(ranges) && !ranges.includes("!") ? prefix + ranges : ranges;
}

function drawFields(bar, { data, memory, report, pick }) {
  for (const [field, [label, kind]] of Object.entries(FIELDS)) {
    const chip = make(bar, "label", { className: "chip", title: data.fields[field] });
    chip.dataset.field = field;
    chip.hidden = !MAIN.includes(field) && !memory.more && !(field === "extra" && data.fields.extra);
    colour(chip, kind, data.colours);
    make(chip, "span", { textContent: label });
    const defaultValue = withoutSheet(data.fields[field], data.prefix);
    const input = make(chip, "input", { defaultValue, placeholder: "mark", spellcheck: false });
    const commit = () => {
      if (input.value === input.defaultValue) return;
      input.defaultValue = input.value;
      report({ field, range: withSheet(input.value.trim(), data.prefix) });
    };
    input.onblur = commit;
    input.onkeydown = (event) => {
      if (event.key === "Enter") commit();
    };
    input.onfocus = () => pick(field);
    // A keyboard would cover the cells, so only a second tap brings it up.
    input.onmousedown = (event) => {
      if (IS_TOUCH && (memory.picked !== field || memory.armed !== field)) event.preventDefault();
    };
    chip.onclick = (event) => {
      event.preventDefault();
      pick(field);
    };
  }
  const more = make(bar, "button", { textContent: "More…", hidden: Boolean(memory.more) });
  more.onclick = () => {
    memory.more = more.hidden = true;
    for (const chip of bar.querySelectorAll(".chip")) chip.hidden = false;
  };
}

// A drag marks a range, and so do two taps on its corners. With Ctrl or ⌘ it joins the range marked last.
function allowPointing(body, { data, memory, report, arm, help }) {
  let last = null;
  let isSecond = false;
  const isAdding = (event) => event.ctrlKey || event.metaKey;
  const cellOf = (event) => body.getRootNode().elementFromPoint(event.clientX, event.clientY)?.closest("td");
  const span = (end, axis) => [memory.start, end].map((cell) => Number(cell.dataset[axis])).sort((a, b) => a - b);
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
    if (event.button || !cellOf(event)) return;
    if (isAdding(event) && memory.picked && !memory.start) arm(memory.picked);
    if (!memory.armed) return;
    isSecond = Boolean(memory.start);
    memory.start ??= cellOf(event);
    if (event.pointerType === "mouse") body.setPointerCapture(event.pointerId);
    outline(cellOf(event));
  };
  // A drag beyond the edge scrolls the sheet, and ends at the nearest cell.
  body.onpointermove = (event) => {
    if (!memory.start || event.pointerType !== "mouse") return;
    const scroller = body.closest(".scroller");
    const { left, right, top, bottom } = scroller.getBoundingClientRect();
    const within = (at, low, high) => Math.min(Math.max(at, low + 4), high - EDGE);
    const near = { clientX: within(event.clientX, left, right), clientY: within(event.clientY, top, bottom) };
    if (event.buttons) scroller.scrollBy(event.clientX - near.clientX, event.clientY - near.clientY);
    const end = cellOf(event) ?? (event.buttons ? cellOf(near) : null);
    if (end) outline(end);
  };
  // A finger that scrolls marks no corner.
  body.onpointercancel = () => {
    if (isSecond && memory.start) outline(memory.start);
    else arm(memory.armed);
  };
  body.onpointerup = (event) => {
    if (!memory.start || event.button) return;
    const end = cellOf(event) ?? last;
    if (end === memory.start && !isSecond) {
      help.textContent = "Now the opposite corner.";
      return;
    }
    const range = data.prefix + [...new Set(outline(end))].join(":");
    const field = memory.armed;
    const before = isAdding(event) && data.fields[field];
    // Until the answer comes, a further drag must not take the place of this one.
    Object.assign(memory, { start: null, armed: null, picked: field });
    data.fields[field] = before ? `${before},${range}` : range;
    report({ field, range: data.fields[field] });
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
  make(key, "span", { className: "pale", textContent: "Pale numbers were not used.", hidden: !root.querySelector("td.unused") });
}

// Scroll a sheet that is new to its fault or its costs, if they are out of sight.
function reveal(scroller) {
  const cell = (scroller.querySelector("td.fault") ?? scroller.querySelector("td.costs"))?.getBoundingClientRect();
  if (!cell) return;
  const box = scroller.getBoundingClientRect();
  scroller.scrollTo(
    cell.right > box.right ? cell.left - box.left - box.width / 3 : 0,
    cell.bottom > box.bottom ? cell.top - box.top - box.height / 3 : 0,
  );
}

// The control in use keeps the focus, and what was typed into it, when the sheet is drawn anew.
function takeFocus(old) {
  const controls = (root) => [...root.querySelectorAll("input, select")];
  const active = old?.querySelector("input:focus, select:focus");
  if (!active) return () => {};
  const position = controls(old).indexOf(active);
  const isTyping = active.matches("input") && active.value !== active.defaultValue;
  active.onblur = null;
  return (root) => {
    const control = controls(root)[position];
    if (control?.tagName !== active.tagName) return;
    if (isTyping) control.value = active.value;
    control.focus({ preventScroll: true });
  };
}

export default function ({ data, parentElement, setTriggerValue }) {
  const old = parentElement.querySelector(".mtp-sheet");
  const isNew = old?.memory.id !== data.id;
  const memory = isNew ? { id: data.id } : old.memory;
  const content = JSON.stringify(data);
  if (memory.content === content) return;
  const { scrollTop, scrollLeft } = old?.querySelector(".scroller") ?? {};
  const giveFocus = takeFocus(isNew ? null : old);
  const root = Object.assign(document.createElement("div"), { className: "mtp-sheet", memory });
  const report = (event) => setTriggerValue("marked", event);
  const bar = make(root, "div", { className: "chips" });
  const help = make(root, "p", { className: "help", role: "status" });
  const arm = (armed) => {
    Object.assign(memory, { armed, start: null });
    root.classList.toggle("armed", Boolean(armed));
    for (const cell of root.querySelectorAll(".pointed")) cell.classList.remove("pointed");
    for (const chip of bar.querySelectorAll(".chip")) chip.classList.toggle("on", chip.dataset.field === armed);
    help.textContent = armed ? `${IS_TOUCH ? "Tap two corners of" : "Drag over"} ${FIELDS[armed][2]}.` : data.help;
  };
  const sheet = { data: structuredClone(data), memory, report, arm, help, pick: (field) => arm((memory.picked = field)) };
  const body = drawTable(root, data, report);
  if (data.fields) {
    drawFields(bar, sheet);
    allowPointing(body, sheet);
  }
  drawKey(root, data);
  const armed = data.fields && (memory.round === data.round ? (memory.armed ?? data.next) : data.next);
  if (old) old.replaceWith(root);
  else parentElement.append(root);
  giveFocus(root);
  arm(armed);
  const scroller = root.querySelector(".scroller");
  if (memory.prefix === data.prefix) scroller.scrollTo(scrollLeft, scrollTop);
  else reveal(scroller);
  // On a phone this brings the report, which stands below the sheet, into view as well.
  if (isNew && matchMedia("(max-width: 640px)").matches) root.scrollIntoView();
  Object.assign(memory, { content, round: data.round, prefix: data.prefix });
}
