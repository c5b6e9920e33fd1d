// A file waits here, also across a reload, until it has gone up. Then the outbox sends its message.
// Files have a queue of their own, so that a slow upload never holds up a call for help.

import { isFinal, newId, post } from "./link.js";

const RETRY_MS = 3_000;
const UPLOAD_MS = 120_000;
const STORE = "files";

function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

export class Uploads {
  waiting = [];
  #database;
  #outbox;
  #onChange;
  #onError;
  #isSending = false;

  constructor(person, outbox, onChange, onError) {
    this.#outbox = outbox;
    this.#onChange = onChange;
    this.#onError = onError;
    const opening = indexedDB.open(`uploads ${person}`);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
    this.#database = result(opening);
    this.#stored((files) => files.getAll()).then((kept = []) => {
      this.waiting.unshift(...kept.sort((one, other) => one.at - other.at));
      onChange();
    });
    addEventListener("online", () => this.#flush());
    setInterval(() => this.#flush(), RETRY_MS);
  }

  async add(where, name, blob) {
    const file = { id: newId(), at: Date.now(), where, name, bytes: await blob.arrayBuffer() };
    await this.#stored((files) => files.put(file));
    this.waiting.push(file);
    this.#onChange();
    this.#flush();
  }

  // Where the browser has no room for it, a file still waits for as long as the page is open.
  async #stored(action) {
    try {
      const database = await this.#database;
      return await result(action(database.transaction(STORE, "readwrite").objectStore(STORE)));
    } catch {
      return undefined;
    }
  }

  async #flush() {
    if (this.#isSending) return;
    this.#isSending = true;
    try {
      while (this.waiting.length && (await this.#send(this.waiting[0]))) this.#onChange();
    } catch {
      // No connection. The timer tries again.
    } finally {
      this.#isSending = false;
    }
  }

  async #send({ id, at, where, name, bytes }) {
    const address = `/chat/files?${new URLSearchParams({ chat: where.chat, name })}`;
    const response = await post(address, bytes, UPLOAD_MS);
    if (!isFinal(response, where.chat)) return false;
    const answer = await response.json();
    if (answer.error) this.#onError(answer.error);
    else this.#outbox.add({ ...where, id, file: answer.id }, at);
    await this.#stored((files) => files.delete(id));
    this.waiting = this.waiting.filter((each) => each.id !== id);
    return true;
  }
}
