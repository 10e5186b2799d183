/* global Crosslogin */
const button = document.body.appendChild(document.createElement("button"));
const message = document.body.appendChild(document.createElement("p"));
button.textContent = "Log in";

button.onclick = async () => {
  try {
    // Call this first in the click handler, or the browser will block the pop-up.
    const { token } = await Crosslogin.get({
      crossDevice: {
        login: "/crosslogin/login",
        claim: "/crosslogin/claim",
        approve: "/crosslogin/approve",
        finalize: "/crosslogin/finalize",
        finish: { mode: "resume" },
      },
    });
    const reply = await fetch("/api/hello", { headers: { authorization: `Bearer ${token}` } });
    message.textContent = await reply.text();
  } catch {
    message.textContent = "The login did not finish.";
  }
};
