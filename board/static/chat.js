// The chat page: its rooms, what arrives in them, and the composer.

import { ring, showPages } from "./bell.js";
import "./completion.js";
import "./install.js";
import { byId, follow } from "./link.js";
import { draw, place, progressBar } from "./messages.js";
import { Outbox } from "./outbox.js";
import { recent, remember } from "./recent.js";
import { record } from "./recorder.js";
import "./steady.js";
import { Unread } from "./unread.js";

const A_PAGE_OF_MESSAGES = 50;
const TOAST_MS = 6_000;
const NEAR_THE_END_PX = 120;
const IDLE_MS = 30_000;
const AN_ANSWER_MS = 10_000;

const main = document.querySelector("main");
const panes = new Map([...main.children].map((pane) => [pane.dataset.chat, pane]));
const [ownChat] = panes.keys();
const picker = byId("chats");
const text = byId("text");
const draftKey = `draft ${main.dataset.person}`;
const unread = new Unread(main.dataset.person, logOf);
const outbox = new Outbox(main.dataset.person, showQueue, takeAnswer);
let revision = 0;
let lastActive = performance.now();
let sentAt = -Infinity;
let recording;
let toastTimer;
let answered; // the id of the message that the next one replies to

const toEnd = (pane) => (pane.scrollTop = pane.scrollHeight);
const isAtEnd = (pane) => pane.scrollHeight - pane.scrollTop - pane.clientHeight < NEAR_THE_END_PX;
const inDigits = (count) => count.toLocaleString(document.documentElement.lang);

function replyTo(message) {
  answered = message?.dataset.id;
  byId("replying").hidden = !message;
  byId("quoted").textContent = message?.querySelector("p")?.textContent ?? "";
}

// Where the next thing goes. A reply is used up by it.
function destination() {
  const where = { chat: picker.value, reply_to: answered };
  replyTo(null);
  return where;
}

// A message that is taller than the screen is shown from its first line.
function reveal(pane, first) {
  toEnd(pane);
  const above = first ? pane.getBoundingClientRect().top - first.getBoundingClientRect().top : 0;
  if (above > 0) pane.scrollTop -= above + 4;
  if (revision) unread.clear(pane.dataset.chat);
}

function open(chat) {
  replyTo(null);
  picker.value = chat;
  sessionStorage.setItem("chat", chat);
  for (const [id, pane] of panes) pane.hidden = id !== chat;
  reveal(panes.get(chat), unread.in(chat)[0] ?? logOf(chat).lastElementChild);
  showUnread();
}

function showUnread() {
  const counts = new Map([...panes.keys()].map((chat) => [chat, unread.in(chat).length]));
  for (const option of picker.options) {
    const count = counts.get(option.value);
    option.textContent = option.dataset.name + (count ? ` (${inDigits(count)})` : "");
  }
  for (const room of byId("rooms").children) {
    const count = counts.get(room.value);
    Object.assign(room.querySelector(".count"), { textContent: inDigits(count), hidden: !count });
    room.ariaCurrent = room.value === picker.value ? "true" : null;
  }
  byId("newer").hidden = !counts.get(picker.value);
  counts.delete(picker.value);
  const elsewhere = [...counts.values()].reduce((sum, count) => sum + count, 0);
  byId("unread").hidden = !elsewhere;
  byId("unread").textContent = `💬 ${inDigits(elsewhere)}`;
}

// The screen moves for an answer. For anything else it moves only if no finger can be on its way.
function keepUp(pane, wasAtEnd, fresh) {
  const now = performance.now();
  const isAnswer = now - sentAt < AN_ANSWER_MS && lastActive <= sentAt;
  const hasButtons = [...pane.querySelectorAll(".keys")].some((each) => {
    const { top, bottom } = each.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  });
  if (isAnswer || fresh.some((each) => each.own)) {
    reveal(pane, [...pane.querySelectorAll(".log .own")].at(-1)?.nextElementSibling);
  } else if (wasAtEnd && (!hasButtons || now - lastActive > IDLE_MS)) {
    reveal(pane, unread.in(pane.dataset.chat)[0]);
  }
}

function drawQueued({ message, fileName }) {
  const text = message.label ?? message.text ?? fileName ?? (message.file ? "📎" : "📍");
  const content = { rows: [{ text }] };
  const drawn = draw({ id: message.id, own: true, time: main.dataset.queued, content });
  const value = outbox.progress.get(message.id);
  if (fileName && value) drawn.lastChild.replaceWith(progressBar(value));
  return drawn;
}

function showQueue() {
  for (const [chat, pane] of panes) {
    const drawn = outbox.waiting.filter(({ message }) => message.chat === chat).map(drawQueued);
    pane.querySelector(".queue").replaceChildren(...drawn);
    if (drawn.length) {
      toEnd(pane);
      sentAt = performance.now();
    }
  }
}

function toast(words) {
  Object.assign(byId("toast"), { textContent: words, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (byId("toast").hidden = true), TOAST_MS);
}

function takeAnswer(message, { toast: note, error, isFileLost, isTooLarge }) {
  if (isTooLarge) toast(main.dataset.tooLarge);
  if (isFileLost) toast(main.dataset.fileNotSent);
  if (note || error) toast(note ?? error);
  if (error && !message.label && !text.value) text.value = message.text ?? ""; // so it is not lost
}

function takeNews(news) {
  if (news.view !== main.dataset.view) return location.reload();
  const pane = panes.get(picker.value);
  const [isFirst, wasAtEnd] = [!revision, isAtEnd(pane)];
  showPages(news.pages);
  // What was kept for offline may be stale, or have a gap after it.
  if (isFirst) for (const chat of panes.keys()) logOf(chat).replaceChildren();
  const fresh = news.messages.filter((each) => place(logOf(each.chat), each));
  const here = fresh.filter((each) => each.chat === picker.value);
  revision = news.revision;
  if (isFirst) {
    for (const chat of panes.keys()) {
      unread.begin(chat);
      offerEarlier(chat, logOf(chat).children.length);
    }
    reveal(pane, logOf(picker.value).lastElementChild);
  } else {
    if (fresh.some((each) => each.content.rings)) ring();
    if (here.length) keepUp(pane, wasAtEnd, here);
  }
  if (news.messages.length) remember(main.dataset.person, [...panes.keys()], news.messages);
  showUnread();
}

function logOf(chat) {
  return panes.get(chat).querySelector(".log");
}

function offerEarlier(chat, lastCount) {
  panes.get(chat).querySelector(".earlier").hidden = lastCount < A_PAGE_OF_MESSAGES;
}

async function loadEarlier(chat) {
  const before = logOf(chat).firstElementChild.dataset.position;
  const response = await fetch(`/chat/earlier?${new URLSearchParams({ chat, before })}`);
  const messages = await response.json();
  for (const each of messages) place(logOf(chat), each);
  offerEarlier(chat, messages.length);
}

function upload(where, file) {
  const isTooLarge = file.size > Number(main.dataset.largestFile);
  if (isTooLarge && !file.type.startsWith("image/")) toast(main.dataset.tooLarge);
  else outbox.add(where, file);
}

function showRecording(isRecording) {
  byId("recording").hidden = !isRecording;
  byId("extras").hidden = isRecording;
}

async function speak(button) {
  const chat = picker.value;
  button.disabled = true;
  try {
    recording = await record((note) => {
      showRecording(false);
      if (note) upload({ ...destination(), chat }, note);
    });
    showRecording(true);
  } catch {
    toast(main.dataset.noMicrophone);
  }
  button.disabled = false;
}

function shareLocation(where) {
  navigator.geolocation.getCurrentPosition(
    ({ coords: { latitude, longitude } }) =>
      outbox.add({ ...where, location: { latitude, longitude } }),
    () => toast(main.dataset.noLocation),
    { timeout: 20_000, enableHighAccuracy: true },
  );
}

main.addEventListener("click", ({ target }) => {
  const chat = picker.value;
  if (target.dataset.command)
    outbox.add({ chat, text: target.dataset.command, label: target.textContent });
  if (target.matches(".earlier")) loadEarlier(chat);
  if (target.matches(".reply")) {
    replyTo(target.closest(".message"));
    text.focus();
  }
});
byId("no-reply").addEventListener("click", () => replyTo(null));
byId("composer").addEventListener("submit", (event) => {
  event.preventDefault();
  if (text.value.trim()) outbox.add({ ...destination(), text: text.value });
  text.value = "";
  sessionStorage.removeItem(draftKey);
  text.focus();
});
text.addEventListener("keydown", (event) => {
  // In Japanese, Enter also confirms a conversion. Safari marks that one only by its key code.
  const isConverting = event.isComposing || event.keyCode === 229;
  if (event.key === "Enter" && !event.shiftKey && !isConverting) {
    event.preventDefault();
    text.form.requestSubmit();
  }
});
text.addEventListener("input", () => sessionStorage.setItem(draftKey, text.value));
picker.addEventListener("change", () => open(picker.value));
byId("unread").addEventListener("click", () =>
  open([...panes.keys()].find((chat) => chat !== picker.value && unread.in(chat).length)),
);
byId("newer").addEventListener("click", () => open(picker.value));
byId("rooms").addEventListener("click", ({ target }) => {
  if (target.closest("button")) open(target.closest("button").value);
});
for (const name of ["pointerdown", "wheel", "keydown"]) {
  addEventListener(name, () => (lastActive = performance.now()), { capture: true, passive: true });
}
for (const [chat, pane] of panes) {
  pane.addEventListener("scroll", () => {
    const isRead = pane.scrollHeight - pane.scrollTop - pane.clientHeight < 8;
    if (!revision || !isRead || byId("newer").hidden) return;
    unread.clear(chat);
    showUnread();
  });
}
byId("pages").addEventListener("click", () => {
  open(ownChat);
  [...logOf(ownChat).querySelectorAll(".rings:has(.keys)")].at(-1)?.scrollIntoView();
});
byId("menu").addEventListener("click", ({ target }) => {
  open(ownChat);
  outbox.add({ chat: ownChat, text: "start", label: target.textContent });
});
byId("attach").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => {
  const where = destination();
  for (const file of target.files) upload(where, file);
  target.value = "";
});
byId("speak").addEventListener("click", () => speak(byId("speak")));
byId("send-voice").addEventListener("click", () => recording.finish());
byId("discard-voice").addEventListener("click", () => recording.discard());
byId("locate").addEventListener("click", () => shareLocation(destination()));

for (const each of recent(main.dataset.person)) {
  if (panes.has(each.chat)) place(logOf(each.chat), each);
}
text.value = sessionStorage.getItem(draftKey) ?? "";
open(panes.has(sessionStorage.getItem("chat")) ? sessionStorage.getItem("chat") : ownChat);
showQueue();
outbox.flush();
follow(() => `/chat/live?since=${revision}`, takeNews);
