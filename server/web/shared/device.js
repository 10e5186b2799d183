// The kind of device on which a page runs.

const { userAgent, maxTouchPoints } = navigator;
// A TV's user agent may claim to be an Android device with a touch screen, and an iPad's to be a
// Mac.
const isTv = /TV\b|\bAFT[A-Z]|BRAVIA|CrKey|SHIELD|MiBOX/.test(userAgent);
export const isHandheld = !isTv && maxTouchPoints > 0 && /Android|iPhone|iPad|Mac/.test(userAgent);
export const isPhone = isHandheld && /Mobile|iPhone/.test(userAgent);
