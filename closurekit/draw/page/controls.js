// What the mouse, the fingers, the keys and the buttons do.
const ZOOM_STEP = 1.5, PAN_PIXELS = 60, MOVE_PIXELS = 8;
const SHAKE_PIXELS = 4;  // a pointer that moves less has only clicked
const field = byId("search"), main = document.querySelector("main");

const pointers = new Map();
let grip = null;

svg.onpointerdown = event => {
  pointers.set(event.pointerId, event);
  if (pointers.size > 1) {  // a pinch, so the first finger has moved no node
    grip = null;
    return showLastStep();
  }
  const node = nodes.find(({ element }) => element.contains(event.target));
  grip = { event, node, start: node && { x: node.x, y: node.y }, isDragged: false };
};

function pinch(before, after, other) {
  const apart = finger => Math.hypot(finger.clientX - other.clientX, finger.clientY - other.clientY) || 1;
  zoom(apart(after) / apart(before), pointAt(other.clientX, other.clientY));
}

window.onpointermove = event => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  if (pointers.size > 1) return pinch(before, event, [...pointers.values()].find(other => other !== event));
  if (!grip) return;
  const dx = event.clientX - grip.event.clientX, dy = event.clientY - grip.event.clientY;
  grip.isDragged ||= Math.hypot(dx, dy) > SHAKE_PIXELS;
  if (!grip.isDragged) return;
  if (grip.node) move(grip.node, grip.start.x + dx / view.scale, grip.start.y + dy / view.scale);
  else pan(before.clientX - event.clientX, before.clientY - event.clientY);
};

window.onpointerup = window.onpointercancel = event => {
  pointers.delete(event.pointerId);
  if (grip && !grip.isDragged && event.type === "pointerup") choose(grip.node);
  else if (grip?.node) endMove();
  grip = null;
};

svg.addEventListener("wheel", event => {
  event.preventDefault();
  const pixels = event.deltaMode ? 30 * event.deltaY : event.deltaY;  // Firefox may count lines
  const pace = event.ctrlKey ? 100 : 400;  // a pinch on a touchpad comes as small turns with Ctrl
  zoom(Math.exp(-clamp(pixels, -100, 100) / pace), pointAt(event.clientX, event.clientY));
}, { passive: false });

function clear() {
  field.value = "";
  search("");
  main.focus();
}

function arrow(dx, dy, event) {
  if (!event.shiftKey) return pan(dx * PAN_PIXELS, dy * PAN_PIXELS);
  if (!chosen) return;
  move(chosen, chosen.x + dx * MOVE_PIXELS / view.scale, chosen.y + dy * MOVE_PIXELS / view.scale);
  if (event.repeat) steps.pop();  // a key that is held makes one step
  endMove();
}

const fit = () => show(fitting()), zoomIn = () => zoom(ZOOM_STEP), zoomOut = () => zoom(1 / ZOOM_STEP);
const KEYS = {
  Enter: event => step(event.shiftKey ? -1 : 1),
  Escape: clear,
  "/": () => field.focus(),
  "+": zoomIn,
  "=": zoomIn,
  "-": zoomOut,
  0: fit,
  ArrowLeft: event => arrow(-1, 0, event),
  ArrowRight: event => arrow(1, 0, event),
  ArrowUp: event => arrow(0, -1, event),
  ArrowDown: event => arrow(0, 1, event),
};

// A key keeps its own meaning in the search field, on a button and in the details, where it has one.
function actionOf({ key, target, ctrlKey, metaKey, altKey }) {
  if (target === field) return ["Enter", "Escape"].includes(key) && KEYS[key];
  if (ctrlKey || metaKey) return key === "z" && undo;
  const isTaken = (target.tagName === "BUTTON" && key === "Enter") || (target.tagName === "ASIDE" && key.startsWith("Arrow"));
  return !altKey && !isTaken && KEYS[key];
}

window.onkeydown = event => {
  const action = actionOf(event);
  if (!action) return;
  event.preventDefault();
  action(event);
};

field.oninput = () => search(field.value);
for (const [id, action] of Object.entries({ in: zoomIn, out: zoomOut, fit, undo, reset, save })) byId(id).onclick = action;
window.onresize = () => show({});

restoreMoves();
search(field.value);
showAtFirst();
