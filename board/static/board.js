// Keeps the board's regions as the server draws them.

import { byId, follow } from "./link.js";

const STILL_MS = 1_200; // after a finger or the mouse has moved
const LONGEST_HOLD_MS = 4_000;

const wall = document.documentElement.matches(".wall") ? import("./wall.js") : null;
let pending = {};
let pendingSince;
let lastMoved = -Infinity;
let timer;

function redraw() {
  const now = performance.now();
  const until = Math.min(lastMoved + STILL_MS, pendingSince + LONGEST_HOLD_MS);
  clearTimeout(timer);
  if (until > now) {
    timer = setTimeout(redraw, until - now);
    return;
  }
  const { id, dataset } = document.activeElement;
  for (const [name, html] of Object.entries(pending)) {
    if (isPlaying(byId(name))) continue;
    if (byId(name)) byId(name).innerHTML = html; // escaped by the server's templates
    delete pending[name];
  }
  pendingSince = undefined;
  const hasLostFocus = document.activeElement === document.body;
  if (hasLostFocus) findAgain(id, dataset.command)?.focus({ preventScroll: true });
  wall?.then(({ fit }) => fit());
}

const isPlaying = (region) =>
  [...(region?.querySelectorAll("audio, video") ?? [])].some((each) => !each.paused);
const findAgain = (id, command) =>
  byId(id) ?? (command && document.querySelector(`main [data-command="${CSS.escape(command)}"]`));

function liveAddress() {
  const query = new URLSearchParams(location.search);
  query.set("lang", document.documentElement.lang);
  return `${location.pathname}?live&${query}`;
}

follow(liveAddress, (regions) => {
  Object.assign(pending, regions);
  pendingSince ??= performance.now();
  redraw();
});
for (const name of ["pointerdown", "pointermove"]) {
  addEventListener(name, () => (lastMoved = performance.now()));
}
addEventListener("pause", redraw, true);
addEventListener("click", ({ target }) => {
  const ref = target.closest(".pin")?.dataset.ref;
  const path = ref?.startsWith("INC-") ? "incidents" : "items";
  if (ref) location.assign(`/${path}/${ref}?lang=${document.documentElement.lang}`);
});
byId("filters")?.addEventListener("change", ({ target }) => {
  if (target.matches("select")) target.form.requestSubmit();
});
byId("print").addEventListener("click", () => print());

if (byId("pages")) {
  // Somebody is signed in. The wall's screen neither rings nor takes pushes.
  let waiting = 0;
  const bell = import("./bell.js");
  addEventListener("pages", async ({ detail: count }) => {
    const { ring, showPages } = await bell;
    showPages(count);
    if (count > waiting) ring();
    waiting = count;
  });
  byId("pages").addEventListener("click", () => location.assign("/chat"));
  import("./install.js");
}
