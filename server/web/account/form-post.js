// Posts an authorization response to the application. The button remains for a browser without scripts.

const [form] = document.forms;
// A second press would send the authorization code again, which ends the login.
form.hidden = true;
form.submit();
