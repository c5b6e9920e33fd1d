// A button on the board runs a chat command. This sheet shows the bot's answer, and takes the next.

import { byId, newId, post, showCutOff } from "./link.js";
import { place } from "./messages.js";
import { hold } from "./steady.js";

const sheet = byId("answer");
const log = sheet.querySelector(".log");
const field = sheet.querySelector("input");
let source;

function close() {
  source?.close();
  log.replaceChildren();
  sheet.hidden = true;
}

function listen({ chat, revision }) {
  source?.close();
  log.replaceChildren();
  source = new EventSource(`/chat/live?since=${revision}`);
  source.addEventListener("change", ({ data }) => {
    for (const each of JSON.parse(data).messages) {
      if (each.chat === chat && !each.own && each.position > revision) place(log, each);
    }
  });
}

async function send(message) {
  try {
    const response = await post("/chat/send", JSON.stringify({ id: newId(), ...message }));
    const answer = await response.json();
    byId("asked").textContent = answer.error ?? message.label ?? message.text;
    sheet.hidden = false;
    if (response.ok) listen(answer);
    return response.ok;
  } catch {
    showCutOff(true);
    return false;
  }
}

addEventListener("click", ({ target }) => {
  const command = target.dataset.command;
  if (!command) return;
  hold(command);
  send({ text: command, label: target.textContent.slice(0, 200) });
});
field.form.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (field.value.trim() && (await send({ text: field.value }))) field.value = "";
});
byId("close-answer").addEventListener("click", close);
addEventListener("keydown", ({ key }) => key === "Escape" && close());
addEventListener("signed-out", close);
