// Records a voice note. It is sent when it is stopped, and also when the phone is put away.

const LONGEST_MS = 5 * 60_000;
const BITS_A_SECOND = 32_000;
// The first two are those that Telegram plays as a voice note.
const FORMATS = {
  "audio/ogg;codecs=opus": "ogg",
  "audio/mp4;codecs=mp4a.40.2": "m4a",
  "audio/webm": "webm",
  "audio/mp4": "m4a",
};

// Resolves once it is recording. `onEnd` gets the note as a file, or nothing if it was discarded.
export async function record(onEnd) {
  const mimeType = Object.keys(FORMATS).find((each) => MediaRecorder.isTypeSupported(each));
  const microphone = await navigator.mediaDevices.getUserMedia({ audio: true });
  const recorder = new MediaRecorder(microphone, { mimeType, audioBitsPerSecond: BITS_A_SECOND });
  const pieces = [];
  let isWanted = true;

  const finish = () => recorder.state !== "inactive" && recorder.stop();
  const timer = setTimeout(finish, LONGEST_MS);
  document.addEventListener("visibilitychange", finish);
  recorder.ondataavailable = ({ data }) => pieces.push(data);
  recorder.onstop = () => {
    clearTimeout(timer);
    document.removeEventListener("visibilitychange", finish);
    microphone.getTracks().forEach((track) => track.stop());
    const note = new File(pieces, `voice.${FORMATS[mimeType]}`);
    onEnd(isWanted && note.size ? note : undefined);
  };
  recorder.start();

  function discard() {
    isWanted = false;
    finish();
  }
  return { finish, discard };
}
