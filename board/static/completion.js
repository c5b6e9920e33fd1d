// Offers the commands that begin with what has been typed. Tab takes the first.

import { byId } from "./link.js";

const MOST = 6;
const text = byId("text");
const list = byId("commands");

function offer() {
  const begun = text.value.normalize("NFKC").toLowerCase().match(/^\/([a-z]*)$/)?.[1];
  const fitting = [...list.children].filter((each) => each.value.startsWith(begun)).slice(0, MOST);
  for (const each of list.children) each.hidden = !fitting.includes(each);
  list.hidden = begun === undefined || !fitting.length;
}

function take(choice) {
  text.value = `/${choice.value} `;
  text.focus();
  text.dispatchEvent(new Event("input"));
}

text.addEventListener("input", offer);
text.form.addEventListener("submit", () => (list.hidden = true));
text.addEventListener("keydown", (event) => {
  if (event.key === "Escape") list.hidden = true;
  if (event.key !== "Tab" || event.shiftKey || list.hidden) return;
  event.preventDefault();
  take(list.querySelector("button:not([hidden])"));
});
list.addEventListener("click", ({ target }) => {
  if (target.closest("button")) take(target.closest("button"));
});
