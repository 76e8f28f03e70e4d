// The part of the diagram that is seen. A scale is in pixels to a point, and a label's letters have ten points.
const VISIBLE = 0.7, READABLE = 1, LARGEST_AT_FIRST = 2, LARGEST = 8;
const FEW_NODES = 60;  // which are better read in part than seen whole from afar
const DOT_PIXELS = 4;
const home = { width: svg.viewBox.baseVal.width, height: svg.viewBox.baseVal.height };
const view = { x: 0, y: 0, scale: 1 };  // (x, y) is its centre
const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

function whole() {
  const x = Math.min(0, ...nodes.map(node => node.x - node.across));
  const y = Math.min(0, ...nodes.map(node => node.y - node.down));
  const right = Math.max(home.width, ...nodes.map(node => node.x + node.across));
  const bottom = Math.max(home.height, ...nodes.map(node => node.y + node.down));
  return { x, y, width: right - x, height: bottom - y };
}

function fitting() {
  const { x, y, width, height } = whole(), screen = svg.getBoundingClientRect();
  const scale = Math.min(screen.width / width, screen.height / height, LARGEST_AT_FIRST);
  return { x: x + width / 2, y: y + height / 2, scale };
}

const allowed = scale => clamp(scale, Math.min(fitting().scale, READABLE) / 2, LARGEST);

// The centre stays over the diagram, so that it cannot be lost from sight.
function show({ x = view.x, y = view.y, scale = view.scale }) {
  const box = whole(), screen = svg.getBoundingClientRect();
  view.scale = allowed(scale) || 1;  // a hidden frame has no size
  view.x = clamp(x, box.x, box.x + box.width);
  view.y = clamp(y, box.y, box.y + box.height);
  const width = screen.width / view.scale, height = screen.height / view.scale;
  set(svg, { viewBox: [view.x - width / 2, view.y - height / 2, width, height].join(" ") });
  const far = svg.classList.toggle("far", view.scale < VISIBLE);
  svg.style.setProperty("--magnified", 1.3 / view.scale);
  for (const { dot, radius } of nodes) {
    const fromAfar = radius ? radius * VISIBLE : DOT_PIXELS;
    set(dot, { r: far ? fromAfar / view.scale : radius });
  }
}

function pointAt(clientX, clientY) {
  const { left, top, width, height } = svg.getBoundingClientRect();
  return { x: view.x + (clientX - left - width / 2) / view.scale, y: view.y + (clientY - top - height / 2) / view.scale };
}

// The point `fixed` stays where it is on the screen.
function zoom(factor, fixed = view) {
  const scale = allowed(view.scale * factor), shrink = view.scale / scale;
  show({ x: fixed.x + (view.x - fixed.x) * shrink, y: fixed.y + (view.y - fixed.y) * shrink, scale });
}

const pan = (dx, dy) => show({ x: view.x + dx / view.scale, y: view.y + dy / view.scale });

// The view moves only if the node could not be read where it is.
function visit(node) {
  const screen = svg.getBoundingClientRect(), scale = view.scale < VISIBLE ? 2 * VISIBLE : view.scale;
  const isSeen = Math.abs(node.x - view.x) + node.across < screen.width / scale / 2
    && Math.abs(node.y - view.y) + node.down < screen.height / scale / 2;
  if (!isSeen || scale !== view.scale) show({ x: node.x, y: node.y, scale });
  choose(node);
}

function showAtFirst() {
  const fit = fitting();
  if (fit.scale >= READABLE || nodes.length > FEW_NODES) return show(fit);
  const top = whole().y + svg.getBoundingClientRect().height / READABLE / 2;
  show({ x: fit.x, y: Math.min(fit.y, top), scale: READABLE });
}

// The saved picture has the nodes where they now are. The marks are styles of this page, and stay behind.
function save() {
  const copy = svg.cloneNode(true), { x, y, width, height } = whole();
  set(copy, { viewBox: [x, y, width, height].join(" "), width: width + "pt", height: height + "pt" });
  set(copy.querySelector("rect"), { x, y, width, height });
  const radii = new Map(nodes.map(node => [node.dot, node.radius])), dots = svg.querySelectorAll("circle");
  copy.querySelectorAll("circle").forEach((dot, i) => set(dot, { r: radii.get(dots[i]) }));
  const file = new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "diagram.svg" }).click();
}
