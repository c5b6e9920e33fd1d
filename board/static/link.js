// The page's link to the server: a stream that mends itself, posts, and saying when it is cut off.

const SILENCE_MS = 25_000; // the server sends a heartbeat every ten seconds
const RETRY_MS = 2_000;
const PATIENCE_MS = 20_000;
const UPLOAD_MS = 300_000;
const NEVER_TAKEN = [400, 404, 413, 422];

const csrfToken = document.querySelector("meta[name=csrf-token]").content;

export const byId = (id) => document.getElementById(id);

export function newId() {
  const bytes = crypto.getRandomValues(new Uint8Array(16));
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function post(path, body) {
  const headers = { "X-CSRF-Token": csrfToken };
  const signal = AbortSignal.timeout(PATIENCE_MS);
  return fetch(withLanguage(path), { method: "POST", headers, body, signal });
}

// As `post`, but `fetch` cannot tell how much has gone up.
export function upload(path, bytes, onProgress) {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open("POST", withLanguage(path));
    request.setRequestHeader("X-CSRF-Token", csrfToken);
    request.timeout = UPLOAD_MS;
    request.upload.onprogress = ({ loaded, total }) => onProgress(loaded / total);
    request.onload = () => resolve(new Response(request.response, { status: request.status }));
    request.onerror = request.ontimeout = reject;
    request.send(bytes);
  });
}

function withLanguage(path) {
  return `${path}${path.includes("?") ? "&" : "?"}lang=${document.documentElement.lang}`;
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
    for (const name of ["open", "pages"]) {
      source.addEventListener(name, ({ data = 0 }) => {
        dispatchEvent(new CustomEvent("pages", { detail: Number(data) })); // a stream begins at 0
      });
    }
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
