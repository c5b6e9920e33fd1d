// The sound and the count for pages. It rings until they are answered.

import { byId } from "./link.js";

const RINGS_EVERY_MS = 20_000;
const TONES = [880, 660, 880, 660];
const TONE_SECONDS = 0.22;

const audio = new AudioContext();
const title = document.title;
let waiting = 0;

// A browser stays silent until its user has touched the page.
const offerSound = () => (byId("sound").hidden = audio.state === "running");
audio.addEventListener("statechange", offerSound);
for (const gesture of ["click", "keydown"]) addEventListener(gesture, () => audio.resume());
offerSound();

export function ring() {
  if (audio.state !== "running") return;
  navigator.vibrate?.([300, 150, 300]);
  TONES.forEach((frequency, index) => {
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    const start = audio.currentTime + index * TONE_SECONDS;
    tone.connect(audio.destination);
    tone.start(start);
    tone.stop(start + TONE_SECONDS * 0.9);
  });
}

export function showPages(count) {
  waiting = count;
  document.title = count ? `🔔 ${count} · ${title}` : title;
  byId("pages").hidden = !count;
  byId("pages").querySelector(".count").textContent = count.toLocaleString(
    document.documentElement.lang,
  );
}

addEventListener("signed-out", () => showPages(0));
setInterval(() => waiting && ring(), RINGS_EVERY_MS);
