// Nobody scrolls a wall. Each region shows what fits, and says how much it has left out.

export function fit() {
  const lists = [...document.querySelectorAll("[data-fit]")];
  for (const list of lists) showAll(list);
  if (getComputedStyle(document.body).overflow === "hidden") lists.forEach(trim);
}

function showAll(list) {
  for (const each of list.children) each.classList.remove("unfitted");
  count(list, 0);
}

function trim(list) {
  const region = list.closest("main > * > section");
  const rows = [...list.children];
  for (let hidden = 1; hidden < rows.length; hidden++) {
    if (region.scrollHeight <= region.clientHeight + 1) return;
    rows.at(-hidden).classList.add("unfitted");
    count(list, hidden);
  }
}

function count(list, hidden) {
  const line = list.closest("main > * > section").querySelector(".left-out");
  const total = Number(line.dataset.count) + hidden;
  line.hidden = !total;
  line.querySelector("span").textContent = total.toLocaleString(document.documentElement.lang);
}

addEventListener("resize", fit);
addEventListener("beforeprint", () => document.querySelectorAll("[data-fit]").forEach(showAll));
addEventListener("afterprint", fit);
document.fonts.ready.then(fit);
