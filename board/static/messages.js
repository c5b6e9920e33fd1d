// Draws a message. Everything goes in as text, never as markup.

const REPLY = document.querySelector("main").dataset.reply; // on a page that can reply

function element(tag, className, text) {
  return Object.assign(document.createElement(tag), { className, textContent: text ?? "" });
}

function link(href, text) {
  return Object.assign(element("a", "", text), { href, target: "_blank", rel: "noreferrer" });
}

function row({ text, style }) {
  const line = element("p", style, text);
  line.dir = "auto";
  if (style === "link" && /^https?:\/\//.test(text)) line.replaceChildren(link(text, text));
  return line;
}

const PLAYERS = { voice: "audio", audio: "audio", video: "video" };

function attachment({ id, name, kind, is_photo: isPhoto }) {
  const address = `/chat/files/${id}`;
  const shown = link(address, `📎 ${name}`);
  if (PLAYERS[kind]) {
    // The link stays, for a browser that cannot play this format.
    const player = Object.assign(element(PLAYERS[kind], ""), { controls: true, preload: "none" });
    const both = element("div", "");
    both.append(Object.assign(player, { src: address }), shown);
    return both;
  }
  if (isPhoto) shown.replaceChildren(Object.assign(new Image(), { src: address, alt: name }));
  return shown;
}

function keyboard(keys) {
  const buttons = element("div", "keys");
  for (const { label, command } of keys) {
    const button = buttons.appendChild(element("button", "", label));
    button.dataset.command = command;
    button.dir = "auto";
  }
  return buttons;
}

export function draw({ id, position, own, author, time, content }) {
  const message = element("article", "message");
  Object.assign(message.dataset, { id, position });
  message.classList.toggle("own", own);
  message.classList.toggle("rings", Boolean(content.rings));
  if (author && !own) message.append(row({ text: author, style: "author" }));
  message.append(...content.rows.map(row));
  if (content.file) message.append(attachment(content.file));
  if (content.keys?.length) message.append(keyboard(content.keys));
  message.append(element("small", "", time));
  if (!author && !own && REPLY) message.append(element("button", "reply", `↩️ ${REPLY}`));
  return message;
}

export function progressBar(value) {
  return Object.assign(element("progress", ""), { value });
}

// In its place, or over its earlier form. Says whether it is new.
export function place(log, said) {
  const drawn = draw(said);
  const earlier = log.querySelector(`[data-id="${CSS.escape(said.id)}"]`);
  if (earlier) earlier.replaceWith(drawn);
  else log.insertBefore(drawn, firstAfter(log, said.position));
  return !earlier;
}

function firstAfter(log, position) {
  return [...log.children].find((each) => Number(each.dataset.position) > position) ?? null;
}
