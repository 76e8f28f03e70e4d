// The nodes and edges, and the one node that is chosen.
const byId = id => document.getElementById(id);
const set = (element, values) => Object.entries(values).forEach(([name, value]) => element.setAttribute(name, value));
const { nodes, covers, names, objects, key } = JSON.parse(byId("data").textContent);
const firstObject = names.length - objects;
const svg = document.querySelector("main svg"), lines = svg.querySelectorAll("line");

// A set of places in `names` comes as a list, or as bits in base 64.
function unpacked(packed) {
  if (Array.isArray(packed)) return new Set(packed);
  const bytes = atob(packed);
  return { has: place => Boolean(bytes.charCodeAt(place >> 3) & (128 >> (place & 7))) };
}

svg.querySelectorAll(".node").forEach((element, i) => {
  const node = nodes[i], { x, y, width, height } = element.getBBox();
  const across = Math.max(-x, x + width) + 4, down = Math.max(-y, y + height) + 4;
  Object.assign(node, { element, across, down, uppers: [], lowers: [], dot: element.querySelector("circle") });
  Object.assign(node, { own: unpacked(node.own), groups: node.groups.map(unpacked) });
  element.classList.toggle("plain", node.radius === 0);
});
const edges = covers.map(([lower, upper], i) => ({ lower: nodes[lower], upper: nodes[upper], element: lines[i] }));
for (const { lower, upper } of edges) {
  lower.uppers.push(upper);
  upper.lowers.push(lower);
}

function reached(start, way) {
  const seen = new Set(start ? [start] : []);
  for (const node of seen) node[way].forEach(next => seen.add(next));
  return seen;
}

function describe(node) {
  const details = node ? [...node.details] : [];
  if (node && objects) {
    const extent = names.filter((_, place) => place >= firstObject && node.groups[0].has(place));
    details.push(["extent", extent.length ? `{${extent.join(", ")}}` : "∅"]);
  }
  byId("details").replaceChildren(...details.map(([heading, text]) => {
    const entry = document.createElement("div");
    entry.append(Object.assign(document.createElement("b"), { textContent: heading + ": " }), text);
    return entry;
  }));
  byId("help").hidden = Boolean(node);
  document.querySelector("aside").scrollTop = 0;
}

let chosen;
function choose(node) {
  chosen = node;
  const above = reached(chosen, "uppers"), below = reached(chosen, "lowers");
  for (const other of nodes) {
    const marks = other.element.classList;
    marks.toggle("chosen", other === chosen);
    marks.toggle("above", other !== chosen && above.has(other));
    marks.toggle("below", other !== chosen && below.has(other));
    marks.toggle("dim", Boolean(chosen) && !above.has(other) && !below.has(other));
  }
  for (const { lower, upper, element } of edges) {
    const lit = element.classList.toggle("lit", above.has(lower) || below.has(upper));
    element.classList.toggle("dim", Boolean(chosen) && !lit);
  }
  if (chosen) svg.append(chosen.element);  // so that its labels lie on top
  describe(chosen);
}
