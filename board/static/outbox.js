// What has been typed or attached waits here, also across a reload, until the server has it.
// Each message has a storage key of its own, so that two tabs cannot overwrite each other's.

import * as files from "./files.js";
import { isFinal, newId, post, upload } from "./link.js";

const RETRY_MS = 3_000;
const TO_PREPARE_A_FILE_MS = 30_000; // another tab may still be at it
const LOST = { isFileLost: true };
const TOO_LARGE = { isTooLarge: true };
const URGENT = /^\s*\/?(sos|ack)\b/i;

export class Outbox {
  progress = new Map(); // of an upload, by its message's id
  #prefix;
  #onChange;
  #onAnswer;
  #busyLanes = new Set();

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

  add(fields, file) {
    const message = { id: newId(), ...fields };
    const place = (this.waiting.at(-1)?.place ?? 0) + 1;
    if (file) files.keep(message.id, file);
    this.#save({ place, at: Date.now(), message, fileName: file?.name });
    this.#onChange();
    this.flush();
  }

  // In order, so that answers reach their questions. Only a call for help or an acknowledgement
  // passes a file.
  flush() {
    const urgent = () => this.waiting.find(({ message }) => URGENT.test(message.text ?? ""));
    this.#empty("urgent", () => this.waiting.some((each) => each.fileName) && urgent());
    this.#empty("in order", () => this.waiting[0]);
  }

  #save(entry) {
    localStorage.setItem(this.#prefix + entry.message.id, JSON.stringify(entry));
  }

  async #empty(lane, next) {
    if (this.#busyLanes.has(lane)) return;
    this.#busyLanes.add(lane);
    try {
      for (let entry = next(); entry; entry = next()) {
        if (!(await (entry.fileName ? this.#upload(entry) : this.#send(entry)))) break;
        this.#onChange();
      }
    } catch {
      // No connection. The timer tries again, and the server skips an id that it has seen.
    } finally {
      this.#busyLanes.delete(lane);
    }
  }

  async #upload({ fileName: _shown, ...entry }) {
    const { id, chat } = entry.message;
    const file = await files.kept(id);
    if (!localStorage.getItem(this.#prefix + id)) return true; // another tab has sent it
    if (!file) return Date.now() - entry.at > TO_PREPARE_A_FILE_MS && this.#end(entry, LOST);
    const address = `/chat/files?${new URLSearchParams({ chat, name: file.name })}`;
    const response = await upload(address, file.bytes, (share) => {
      this.progress.set(id, share);
      this.#onChange();
    });
    if (!isFinal(response, chat)) return false;
    // A proxy refuses a large one with a page of its own, and all that waits must still go.
    const answer = response.status === 413 ? TOO_LARGE : await response.json();
    if (!answer.id) this.#end(entry, answer);
    else this.#save({ ...entry, message: { ...entry.message, file: answer.id } });
    await files.forget(id);
    return true;
  }

  async #send(entry) {
    const { message, at = Date.now() } = entry;
    const body = JSON.stringify({ ...message, waited_ms: Date.now() - at });
    const response = await post("/chat/send", body);
    return isFinal(response, message.chat) && this.#end(entry, await response.json());
  }

  #end({ message }, answer) {
    localStorage.removeItem(this.#prefix + message.id);
    this.progress.delete(message.id);
    this.#onAnswer(message, answer);
    return true;
  }
}
