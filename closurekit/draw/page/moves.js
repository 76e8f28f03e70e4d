// Moving nodes. The browser keeps the places of all steps, so that they can be undone after a reload too.
const MOST_STEPS = 50;  // with 1,000 nodes, well within the 5 MB that browsers grant
const places = () => nodes.map(({ x, y }) => [x, y]);
const drawn = places();
let steps = [];

function redraw(node) {
  set(node.element, { transform: `translate(${node.x} ${node.y})` });
  for (const { lower, upper, element } of edges)
    if (lower === node || upper === node)
      set(element, { x1: lower.x, y1: lower.y - lower.reach, x2: upper.x, y2: upper.y + upper.reach });
}

// A node stays between its lower and its upper covers, so that the diagram stays true.
function move(node, x, y) {
  const apart = other => node.reach + other.reach + 8;
  const highest = Math.max(...node.uppers.map(upper => upper.y + apart(upper)));
  const lowest = Math.min(...node.lowers.map(lower => lower.y - apart(lower)));
  node.x = Math.round(10 * x) / 10;
  node.y = Math.round(10 * Math.min(Math.max(y, highest), lowest)) / 10;
  redraw(node);
}

function showLastStep() {
  const moved = [];
  (steps.at(-1) ?? drawn).forEach(([x, y], i) => {
    if (nodes[i].x !== x || nodes[i].y !== y) moved.push(Object.assign(nodes[i], { x, y }));
  });
  moved.forEach(redraw);
  byId("undo").disabled = !steps.length;
  byId("reset").disabled = String(places()) === String(drawn);
}

function keepSteps(newSteps) {
  steps = newSteps.slice(-MOST_STEPS);
  showLastStep();
  try {
    localStorage.setItem(key, JSON.stringify(steps));
  } catch {
    // The browser forbids it, so the moves last only as long as the page.
  }
}

const endMove = () => keepSteps([...steps, places()]);
const undo = () => keepSteps(steps.slice(0, -1));
const reset = () => keepSteps([...steps, drawn]);

function restoreMoves() {
  try {
    steps = JSON.parse(localStorage.getItem(key)) ?? [];
  } catch {
    steps = [];
  }
  showLastStep();
}
