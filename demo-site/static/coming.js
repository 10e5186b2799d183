// Polls until the demo is built, and then reloads. Reloading on a timer would keep interrupting a
// screen reader.

setInterval(async () => {
  const reply = await fetch(location.href, { method: "HEAD" }).catch(() => undefined);
  if (reply && reply.status !== 503) location.reload();
}, 2000);
