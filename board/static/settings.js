// The settings pages are plain forms. This only saves a few taps.

const zone = document.querySelector("[data-has-no-zone] select[name=timezone]");
const own = Intl.DateTimeFormat().resolvedOptions().timeZone;
if (zone && [...zone.options].some(({ value }) => value === own)) zone.value = own;

document.getElementById("print")?.addEventListener("click", () => print());
document.getElementById("which-rota")?.addEventListener("change", ({ target }) => {
  target.form.requestSubmit();
});
document.querySelector("#sections [aria-current]")?.scrollIntoView({
  block: "nearest",
  inline: "center",
});

// Choosing what another place has swaps the two, so that nothing drops out of the order unseen.
for (const list of document.querySelectorAll("[data-distinct]")) {
  const places = [...list.elements];
  let before = places.map(({ value }) => value);
  list.addEventListener("change", ({ target }) => {
    const twin = places.find((each) => each !== target && each.value === target.value);
    if (twin && target.value) twin.value = before[places.indexOf(target)];
    before = places.map(({ value }) => value);
  });
}
