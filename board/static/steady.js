// Nothing acts on a tap that was aimed at something else. A button or a link that has just come
// to lie where another one was takes no tap until the eye has caught up.

const AFTER_OWN_TAP_MS = 500;
const OTHERWISE_MS = 1_200;
const A_TAPS_RESULT_MS = 1_000;

const heldUntil = new Map(); // by command, since a redraw replaces the element
let places = [];
let lastTouch = 0;
let timer;

const targets = () => [...document.querySelectorAll("[data-command], main a[href]")];
const action = (target) => target.dataset.command ?? target.href;

function inSight() {
  return targets()
    .map((each) => ({ does: action(each), box: each.getBoundingClientRect() }))
    .filter(({ box }) => box.width && box.bottom > 0 && box.top < innerHeight);
}

const overlap = (one, other) =>
  Math.max(one.left, other.left) < Math.min(one.right, other.right) &&
  Math.max(one.top, other.top) < Math.min(one.bottom, other.bottom);
const isSamePlace = (one, other) => Math.hypot(one.x - other.x, one.y - other.y) < 8;

function compare() {
  const before = places;
  const now = performance.now();
  const wait = now - lastTouch < A_TAPS_RESULT_MS ? AFTER_OWN_TAP_MS : OTHERWISE_MS;
  places = inSight();
  for (const { does, box } of places) {
    const stayed = before.some((each) => each.does === does && isSamePlace(each.box, box));
    const usurps = before.some((each) => each.does !== does && overlap(each.box, box));
    if (usurps && !stayed) heldUntil.set(does, now + wait);
  }
  showHolds();
}

function showHolds() {
  const now = performance.now();
  for (const [command, until] of heldUntil) if (until <= now) heldUntil.delete(command);
  for (const each of targets()) each.ariaDisabled = heldUntil.has(action(each)) ? "true" : null;
  clearTimeout(timer);
  if (heldUntil.size) timer = setTimeout(showHolds, Math.min(...heldUntil.values()) - now + 1);
}

export function hold(command) {
  heldUntil.set(command, performance.now() + OTHERWISE_MS);
  showHolds();
}

// A key acts on what has the focus, wherever that has moved to.
function refuseIfHeld(event) {
  if (!event.detail || !event.target.closest("[aria-disabled=true]")) return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

const changes = { subtree: true, childList: true, attributeFilter: ["hidden"] };
new MutationObserver(compare).observe(document.body, changes);
addEventListener("click", refuseIfHeld, true);
for (const name of ["pointerup", "keyup"]) {
  addEventListener(name, () => (lastTouch = performance.now()), true);
}
for (const name of ["scroll", "resize", "load"]) {
  addEventListener(name, () => (places = inSight()), true);
}
places = inSight();
