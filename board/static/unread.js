// How far each chat has been read. It is kept on the device, so the counts outlast a reload.

const PREFIX = "read ";

export class Unread {
  #key;
  #logOf;

  constructor(person, logOf) {
    this.#key = PREFIX + person;
    this.#logOf = logOf;
  }

  get #positions() {
    return JSON.parse(localStorage.getItem(this.#key) ?? "{}");
  }

  // What a room held when this device first saw it is history, and not news.
  begin(chat) {
    if (this.#positions[chat] === undefined) this.clear(chat);
  }

  clear(chat) {
    const last = Number(this.#logOf(chat).lastElementChild?.dataset.position ?? 0);
    const read = Math.max(last, this.#positions[chat] ?? 0);
    localStorage.setItem(this.#key, JSON.stringify({ ...this.#positions, [chat]: read }));
  }

  in(chat) {
    const read = this.#positions[chat] ?? Infinity;
    const others = this.#logOf(chat).querySelectorAll(".message:not(.own)");
    return [...others].filter((each) => Number(each.dataset.position) > read);
  }
}

addEventListener("signed-out", () => {
  for (const key of Object.keys(localStorage)) {
    if (key.startsWith(PREFIX)) localStorage.removeItem(key);
  }
});
