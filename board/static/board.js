// Keeps the board's regions as the server draws them.

import { byId, follow, newId, post, showCutOff } from "./link.js";

follow(
  () => `${location.pathname}?live&lang=${document.documentElement.lang}`,
  (regions) => {
    const focused = document.activeElement.id;
    for (const [id, html] of Object.entries(regions)) {
      byId(id).innerHTML = html; // escaped by the server's templates
    }
    byId(focused)?.focus({ preventScroll: true });
  },
);

addEventListener("click", async ({ target }) => {
  if (!target.dataset.command) return;
  const press = { id: newId(), text: target.dataset.command, label: target.textContent };
  try {
    await post("/chat/send", JSON.stringify(press));
  } catch {
    showCutOff(true);
  }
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
