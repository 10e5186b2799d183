// Limits how many of this origin's pages hold a long poll at once. Over HTTP/1.1 a browser opens six
// connections to an origin, and six waiting QR codes would leave none for the site itself.

const SLOTS = ["crosslogin long poll 1", "crosslogin long poll 2"];

/**
 * Like `fetch`, but turns a long poll into a plain poll while other pages hold every slot.
 * @type {typeof fetch}
 */
export async function fetchSparingly(url, options) {
  const { wait, ...rest } = JSON.parse(String(options?.body ?? "{}"));
  // eslint-disable-next-line floor/scripts -- without Web Locks, every page holds its own long poll
  const { locks } = navigator;
  if (!wait || !locks) return fetch(url, options);
  for (const slot of SLOTS) {
    /** @type {Promise<Response> | undefined} */
    let response;
    const isBlocked = await locks
      .request(slot, { ifAvailable: true }, (lock) => lock && (response = fetch(url, options)))
      // A browser that blocks the site's storage refuses the lock too.
      .then(
        () => false,
        () => true,
      );
    if (response || isBlocked) return response ?? fetch(url, options);
  }
  return fetch(url, { ...options, body: JSON.stringify(rest) });
}
