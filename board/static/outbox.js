// What has been typed waits here, also across a reload, until the server has answered for it.
// Each message has a storage key of its own, so that two tabs cannot overwrite each other's.

import { isFinal, newId, post } from "./link.js";

const RETRY_MS = 3_000;

export class Outbox {
  #prefix;
  #onChange;
  #onAnswer;
  #isSending = false;

  constructor(person, onChange, onAnswer) {
    this.#prefix = `outbox ${person} `;
    this.#onChange = onChange;
    this.#onAnswer = onAnswer;
    addEventListener("online", () => this.flush());
    setInterval(() => this.flush(), RETRY_MS);
  }

  get waiting() {
    return Object.keys(localStorage)
      .filter((key) => key.startsWith(this.#prefix))
      .map((key) => JSON.parse(localStorage.getItem(key)))
      .sort((one, other) => one.place - other.place);
  }

  add(fields, at = Date.now()) {
    const message = { id: newId(), ...fields };
    const place = (this.waiting.at(-1)?.place ?? 0) + 1;
    localStorage.setItem(this.#prefix + message.id, JSON.stringify({ place, at, message }));
    this.#onChange();
    this.flush();
  }

  // One at a time, so that answers reach their questions in order.
  async flush() {
    if (this.#isSending) return;
    this.#isSending = true;
    try {
      while (this.waiting.length && (await this.#send(this.waiting[0]))) this.#onChange();
    } catch {
      // No connection. The timer tries again, and the server skips an id that it has seen.
    } finally {
      this.#isSending = false;
    }
  }

  async #send({ message, at = Date.now() }) {
    const body = JSON.stringify({ ...message, waited_ms: Date.now() - at });
    const response = await post("/chat/send", body);
    if (!isFinal(response, message.chat)) return false;
    const answer = await response.json();
    localStorage.removeItem(this.#prefix + message.id);
    this.#onAnswer(message, answer);
    return true;
  }
}
