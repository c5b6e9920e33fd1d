// The latest messages, kept on the device so that the chat opens with no network.

const KEPT_OF_EACH_CHAT = 30;
const PREFIX = "recent ";

export function recent(person) {
  return JSON.parse(localStorage.getItem(PREFIX + person) ?? "[]");
}

export function remember(person, chats, messages) {
  const byId = new Map([...recent(person), ...messages].map((each) => [each.id, each]));
  const sorted = [...byId.values()]
    .filter((each) => !each.is_secret)
    .sort((one, other) => one.position - other.position);
  const latest = (chat) => sorted.filter((each) => each.chat === chat).slice(-KEPT_OF_EACH_CHAT);
  try {
    localStorage.setItem(PREFIX + person, JSON.stringify(chats.flatMap(latest)));
  } catch {
    localStorage.removeItem(PREFIX + person); // the queue needs the room more
  }
}

addEventListener("signed-out", () => {
  for (const key of Object.keys(localStorage)) {
    if (key.startsWith(PREFIX)) localStorage.removeItem(key);
  }
});
