// Reads QR codes with this device's camera. Frames are decoded in the page and never uploaded,
// because a pairing code contains a key.

import { now, sleepUntil } from "../protocol/exchange.js";
import { listen, stopIfAborted } from "../protocol/signals.js";
import { element } from "../shared/dom.js";

/** The time between two frames that are decoded, in seconds. */
const FRAME_INTERVAL = 0.15;
/** The longest side of a decoded frame, in pixels. Larger frames are slower and scan no better. */
const LONGEST_SIDE = 960;

export const hasCamera = !!navigator.mediaDevices?.getUserMedia;

/**
 * Scans until `scanning` is aborted, and then rejects. Also rejects if the camera is unavailable.
 * @param {HTMLVideoElement} video
 * @param {AbortController} scanning Also aborted here, once the page is hidden.
 * @param {(text: string) => void} onDecoded Called with the text of each QR code that is decoded.
 * @returns {Promise<never>}
 */
export async function scan(video, scanning, onDecoded) {
  const { signal } = scanning;
  const { decodeQR } = await import("../vendor/qr.js");
  stopIfAborted(signal);
  const constraints = { facingMode: "environment", width: { ideal: 1280 } };
  const stream = await navigator.mediaDevices.getUserMedia({ video: constraints });
  // Listen only from here on, because on some phones the camera permission prompt hides the page.
  listen(document, "visibilitychange", () => document.hidden && scanning.abort(), signal);
  try {
    stopIfAborted(signal);
    Object.assign(video, { srcObject: stream, hidden: false });
    await video.play();
    const context = /** @type {CanvasRenderingContext2D} */ (element("canvas").getContext("2d"));
    for (;;) {
      await sleepUntil(now() + FRAME_INTERVAL, signal);
      if (!stream.active) throw new DOMException("The camera has stopped.", "NotReadableError");
      let text;
      try {
        text = decodeQR(captureFrame(video, context));
      } catch {
        // `decodeQR` throws when the frame has no QR code.
        continue;
      }
      onDecoded(text);
    }
  } finally {
    stream.getTracks().forEach((track) => track.stop());
    Object.assign(video, { srcObject: null, hidden: true });
  }
}

/**
 * @param {HTMLVideoElement} video
 * @param {CanvasRenderingContext2D} context
 * @returns {ImageData}
 */
function captureFrame(video, context) {
  const sides = [video.videoWidth, video.videoHeight];
  const scale = Math.min(1, LONGEST_SIDE / Math.max(...sides));
  const [width, height] = sides.map((side) => Math.round(side * scale));
  Object.assign(context.canvas, { width, height });
  context.drawImage(video, 0, 0, width, height);
  return context.getImageData(0, 0, width, height);
}
