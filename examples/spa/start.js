/* global Crosslogin */
const button = document.body.appendChild(document.createElement("button"));
const message = document.body.appendChild(document.createElement("p"));
button.textContent = "Log in";

/** @param {CrossDeviceCredential} credential */
async function greet({ token }) {
  const reply = await fetch("/api/hello", { headers: { authorization: `Bearer ${token}` } });
  message.textContent = await reply.text();
}

button.onclick = async () => {
  try {
    // Call this first in the click handler, or the browser will block the pop-up.
    const credential = await Crosslogin.get({
      crossDevice: {
        login: "/crosslogin/login",
        claim: "/crosslogin/claim",
        approve: "/crosslogin/approve",
        finalize: "/crosslogin/finalize",
        finish: { mode: "resume" },
      },
    });
    await greet(credential);
  } catch {
    message.textContent = "The login did not finish.";
  }
};

// A TV with one window may leave this page during a login, and come back to finish it.
Crosslogin.resume().then((credential) => credential && greet(credential));
