// The page's link to the server: a stream that mends itself, posts, and saying when it is cut off.

const SILENCE_MS = 25_000; // the server sends a heartbeat every ten seconds
const RETRY_MS = 2_000;
const PATIENCE_MS = 20_000;
const NEVER_TAKEN = [400, 404, 413, 422];

const csrfToken = document.querySelector("meta[name=csrf-token]").content;

export const byId = (id) => document.getElementById(id);

export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function post(path, body, patience = PATIENCE_MS) {
  const headers = { "X-CSRF-Token": csrfToken };
  const url = `${path}${path.includes("?") ? "&" : "?"}lang=${document.documentElement.lang}`;
  return fetch(url, { method: "POST", headers, body, signal: AbortSignal.timeout(patience) });
}

// Whether posting the same to that chat again would get the same answer.
export function isFinal(response, chat) {
  const isOutOfBounds = response.status === 403 && chat.startsWith("#");
  return response.ok || isOutOfBounds || NEVER_TAKEN.includes(response.status);
}

export function showCutOff(isCutOff) {
  byId("cut-off").hidden = !isCutOff;
  document.body.classList.toggle("is-cut-off", isCutOff);
}

export function showSignedOut() {
  showCutOff(false);
  byId("signed-out").hidden = false;
  document.querySelector("main").replaceChildren();
  dispatchEvent(new Event("signed-out"));
}

export function follow(address, onChange) {
  let source;
  let timer;

  const stop = () => {
    clearTimeout(timer);
    source?.close();
  };
  const heard = () => {
    clearTimeout(timer);
    timer = setTimeout(lost, SILENCE_MS);
    showCutOff(false);
  };
  const lost = async () => {
    stop();
    showCutOff(true);
    if (await isSignedOut()) return showSignedOut();
    clearTimeout(timer);
    timer = setTimeout(open, RETRY_MS);
  };
  const open = () => {
    stop();
    timer = setTimeout(lost, SILENCE_MS);
    source = new EventSource(address());
    source.addEventListener("error", lost);
    source.addEventListener("beat", heard);
    source.addEventListener("change", (event) => {
      heard();
      onChange(JSON.parse(event.data));
    });
    source.addEventListener("gone", () => {
      stop();
      showSignedOut();
    });
  };

  addEventListener("offline", lost);
  addEventListener("online", open);
  open();
}

// An EventSource does not say why it failed.
async function isSignedOut() {
  try {
    const response = await fetch(location.pathname, { signal: AbortSignal.timeout(RETRY_MS) });
    return response.status === 401;
  } catch {
    return false;
  }
}

byId("sign-out")?.addEventListener("click", async () => {
  try {
    await post("/signout");
    location.assign("/signin");
  } catch {
    showCutOff(true);
  }
});
