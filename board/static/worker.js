// The service worker: opens the chat with no network, and shows a push as a notification.
// The server puts `FILES`, the addresses of the static files, before this.

const CHAT = "/chat";
const PATIENCE_MS = 4_000;

addEventListener("install", (event) => {
  event.waitUntil(caches.open("files").then((files) => files.addAll(FILES)));
  skipWaiting();
});

addEventListener("activate", (event) => event.waitUntil(Promise.all([clients.claim(), renew()])));
addEventListener("message", (event) => event.waitUntil(fetchChat().catch(() => {})));

// The kept page names its files, so the old ones go only once the new page is kept.
async function renew() {
  if (!(await fetchChat().catch(() => null))) return;
  const files = await caches.open("files");
  for (const request of await files.keys()) {
    if (!FILES.includes(new URL(request.url).pathname)) await files.delete(request);
  }
}

async function fetchChat(request = CHAT) {
  const response = await fetch(request, { signal: AbortSignal.timeout(10 * PATIENCE_MS) });
  if (response.status >= 500) throw new Error("the service is not behind its proxy");
  const isSignedIn = response.ok && !response.redirected;
  if (isSignedIn) await (await caches.open("chat")).put(CHAT, response.clone());
  else if (response.status !== 429) await caches.delete("chat"); // signed out
  return response;
}

async function openChat(request) {
  const fresh = fetchChat(request);
  const kept = await caches.match(CHAT);
  if (!kept) return fresh;
  const tired = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.catch(() => kept), tired]);
}

addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.mode === "navigate" && pathname === CHAT) event.respondWith(openChat(request));
  else if (pathname.startsWith("/static/"))
    event.respondWith(caches.match(pathname).then((kept) => kept ?? fetch(request)));
});

function show(title, { body, tag, button }) {
  return registration.showNotification(title, {
    body,
    tag,
    data: { button },
    actions: button ? [{ action: "press", title: button.label }] : [],
    icon: FILES.find((each) => each.endsWith("icon-192.png")),
    dir: "auto",
    renotify: true,
    requireInteraction: true,
    vibrate: [300, 150, 300, 150, 300],
  });
}

addEventListener("push", (event) => {
  const page = event.data.json();
  event.waitUntil(show(page.title, page));
});

addEventListener("notificationclick", (event) => {
  const { notification, action } = event;
  if (!action) notification.close();
  event.waitUntil(action ? press(notification) : showChat());
});

async function showChat() {
  const open = await clients.matchAll({ type: "window" });
  const chat = open.find((each) => new URL(each.url).pathname === CHAT);
  return chat ? chat.focus() : clients.openWindow(CHAT);
}

// Whoever tapped must never be left believing that an answer went which did not, so the page
// stays in sight until the outcome replaces it.
async function press(notification) {
  const { title, body, tag } = notification;
  const { button } = notification.data;
  const page = (await (await caches.match(CHAT))?.text()) ?? "";
  const meta = (name) => page.match(`name="${name}" content="(.*?)"`)?.[1];
  const { command, label } = button;
  const answer = await fetch("/chat/send", {
    method: "POST",
    signal: AbortSignal.timeout(2 * PATIENCE_MS),
    headers: { "X-CSRF-Token": meta("csrf-token") },
    body: JSON.stringify({ id: crypto.randomUUID(), text: command, label, is_elsewhere: true }),
  })
    .then((response) => response.ok && response.json())
    .catch(() => false);
  const warning = meta("not-sent") ?? `⚠️ ${title}`;
  if (!answer) return show(warning, { body: `${title}\n${body}`, tag, button });
  if (answer.toast) await registration.showNotification(answer.toast, { tag, silent: true });
  else notification.close();
}
