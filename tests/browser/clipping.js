// All that is cut off on the page, each as a short description. Shadow trees are searched too.
(allowed) => {
  const found = [];
  const report = (what, element) => {
    const name = element.dataset?.testid ?? element.getAttribute("class") ?? element.tagName;
    found.push(`${what}: ${name} “${element.textContent.trim().slice(0, 40)}”`);
  };

  function check(element) {
    const style = getComputedStyle(element);
    const box = element.getBoundingClientRect();
    if (element instanceof SVGTextElement) {
      const svg = element.ownerSVGElement;
      const frame = svg.getBoundingClientRect();
      // A text's box is taller than its letters.
      const slack = box.height / 4;
      const outside = box.left < frame.left - 1 || box.right > frame.right + 1 ||
        box.top < frame.top - slack || box.bottom > frame.bottom + slack;
      if (box.width && outside && getComputedStyle(svg).overflow !== "visible") report("outside its picture", element);
    } else if (element instanceof HTMLElement && box.width > 2 && box.height > 2) {
      if (style.overflowX !== "visible" && element.scrollWidth > element.clientWidth + 2) report("too wide", element);
      if (/hidden|clip/.test(style.overflowY) && element.scrollHeight > element.clientHeight + 4) report("too tall", element);
    }
  }

  function walk(parent) {
    for (const element of parent.children) {
      if (element.matches(allowed) || !element.checkVisibility({ visibilityProperty: true }) && getComputedStyle(element).display !== "contents") continue;
      check(element);
      if (element.shadowRoot) walk(element.shadowRoot);
      walk(element);
    }
  }

  const main = document.querySelector("[data-testid=stMain]");
  check(main);
  walk(main);
  return found;
}
