// Installs the service worker, and subscribes this device to pushes or says that it takes none.

import { byId, post } from "./link.js";

function show(id) {
  for (const each of ["allow-push", "no-push"]) byId(each).hidden = each !== id;
}

const asBytes = (key) =>
  Uint8Array.from(atob(key.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));

// Each time the page opens, since a push service may have dropped or renewed the subscription.
async function subscribe(registration, key) {
  const options = { userVisibleOnly: true, applicationServerKey: asBytes(key) };
  const subscription = await registration.pushManager.subscribe(options).catch(async () => {
    await (await registration.pushManager.getSubscription())?.unsubscribe(); // for another key
    return registration.pushManager.subscribe(options);
  });
  const { endpoint, keys } = subscription.toJSON();
  if ((await post("/chat/push", JSON.stringify({ endpoint, keys }))).ok) show(null);
}

async function install() {
  await navigator.serviceWorker.register("/worker.js");
  const registration = await navigator.serviceWorker.ready;
  registration.active.postMessage("keep the chat");
  const { key } = await (await fetch("/chat/push")).json();
  if (!key || !registration.pushManager) return;
  if (Notification.permission === "granted") return subscribe(registration, key);
  if (Notification.permission === "denied") return;
  show("allow-push");
  byId("allow-push").addEventListener("click", async () => {
    show("no-push");
    if ((await Notification.requestPermission()) === "granted")
      await subscribe(registration, key).catch(() => {});
  });
}

// The warning stands until a subscription has been taken, whatever goes wrong on the way.
show("no-push");
install().catch(() => {});
addEventListener("signed-out", () => globalThis.caches?.delete("chat"));
