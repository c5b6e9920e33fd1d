// The bytes of files that wait to be sent, kept across a reload. Photos are scaled down first.

const STORE = "files";
const LONGEST_SIDE = 1600;
const SMALL_ENOUGH = 300_000;
const PHOTOS = /^image\/(jpeg|png|webp|heic|heif)$/;
const inMemory = new Map(); // where the browser has no room, they last while the page is open

function result(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function stored(action) {
  try {
    const opening = indexedDB.open("outbox");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    const database = await result(opening);
    const request = action(database.transaction(STORE, "readwrite").objectStore(STORE));
    database.close();
    return await result(request);
  } catch {
    return undefined;
  }
}

async function scaled(file) {
  if (file.size <= SMALL_ENOUGH || !PHOTOS.test(file.type)) return file;
  const photo = await createImageBitmap(file);
  const scale = Math.min(1, LONGEST_SIDE / Math.max(photo.width, photo.height));
  const canvas = new OffscreenCanvas(photo.width * scale || 1, photo.height * scale || 1);
  canvas.getContext("2d").drawImage(photo, 0, 0, canvas.width, canvas.height);
  const smaller = await canvas.convertToBlob({ type: "image/jpeg", quality: 0.8 });
  const name = file.name.replace(/\.\w+$|$/, ".jpg");
  return smaller.size < file.size ? new File([smaller], name) : file;
}

export function keep(id, file) {
  const prepare = async () => {
    const ready = await scaled(file).catch(() => file);
    const content = { name: ready.name, bytes: await ready.arrayBuffer() };
    await stored((files) => files.put(content, id));
    return content;
  };
  inMemory.set(id, prepare().catch(() => undefined));
}

export function kept(id) {
  return inMemory.get(id) ?? stored((files) => files.get(id));
}

export function forget(id) {
  inMemory.delete(id);
  return stored((files) => files.delete(id));
}
