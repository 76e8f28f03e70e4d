// What a user does on the page, as the steps of a test. Each step adds what can then be seen.
const picture = document.querySelector("svg"), box = document.getElementById("search");
const elements = [...document.querySelectorAll(".node")];
const send = (target, Kind, type, more) => target.dispatchEvent(new Kind(type, { bubbles: true, cancelable: true, ...more }));
const pointer = (target, type, id, x, y) => send(target, PointerEvent, type, { pointerId: id, clientX: x, clientY: y });
const actions = {
  look() {},
  type(text) {
    box.focus();
    box.value = text;
    send(box, Event, "input");
  },
  leave: () => document.querySelector("main").focus(),
  press(key, times = 1, more = {}) {
    for (let i = 0; i < times; i++) send(document.activeElement, KeyboardEvent, "keydown", { key, ...more });
  },
  drag(node, dx, dy) {
    const target = node === null ? picture : elements[node];
    pointer(target, "pointerdown", 1, 100, 100);
    pointer(target, "pointermove", 1, 100 + dx, 100 + dy);
    pointer(target, "pointerup", 1, 100 + dx, 100 + dy);
  },
  pinch(node) {
    pointer(elements[node], "pointerdown", 1, 200, 200);
    pointer(elements[node], "pointermove", 1, 210, 200);
    pointer(picture, "pointerdown", 2, 310, 200);
    pointer(picture, "pointermove", 2, 410, 200);
    pointer(picture, "pointerup", 2, 410, 200);
    pointer(picture, "pointerup", 1, 210, 200);
  },
  wheel: deltaY => send(picture, WheelEvent, "wheel", { deltaY }),
  click: id => document.getElementById(id).click(),
  scroll: () => { document.querySelector("aside").scrollTop = 300; },
};

let saved = null;
URL.createObjectURL = file => { saved = file; };
HTMLAnchorElement.prototype.click = () => {};

async function seen() {
  const count = mark => document.querySelectorAll(".node." + mark).length;
  const [x, y, width, height] = picture.getAttribute("viewBox").split(" ").map(Number);
  const label = document.querySelector(".node:not(.chosen) .label");
  return {
    ...Object.fromEntries(["chosen", "above", "below", "dim", "found"].map(mark => [mark, count(mark)])),
    details: [...document.getElementById("details").children].map(entry => entry.textContent),
    label: [...document.querySelectorAll(".chosen text")].map(text => text.textContent),
    hits: document.getElementById("hits").textContent,
    scrolled: document.querySelector("aside").scrollTop,
    centre: [x + width / 2, y + height / 2],
    scale: picture.getScreenCTM().a,
    labelled: getComputedStyle(label).display !== "none",
    dot: elements[0].querySelector("circle").getBoundingClientRect().width,
    places: elements.map(element => element.getAttribute("transform").match(/[-\d.]+/g).map(Number)),
    scripts: document.scripts.length,
    saved: await saved?.text(),
  };
}

// The frame around the page asks for one step at a time, so that the page can be loaded again between two.
window.act = (name, ...values) => {
  actions[name](...values);
  return seen();
};
