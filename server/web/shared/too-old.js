// Shows why a page cannot start. This is a classic ES5 script, so that any browser can run it.

(function () {
  /**
   * @param {string} cause The class for the root element that makes the CSS show the matching
   *   notice.
   */
  function showNotice(cause) {
    var root = document.documentElement;
    root.className = root.className || cause;
  }

  var needed = [
    "noModule" in document.createElement("script"),
    "fetch" in window,
    "AbortController" in window,
    "URLSearchParams" in window,
    "replaceChildren" in Element.prototype,
    "replaceAll" in String.prototype,
    "fromEntries" in Object,
    "crypto" in window && (!!crypto.subtle || window.isSecureContext === false),
  ];
  if (needed.indexOf(false) >= 0) showNotice("too-old");

  /** @param {ErrorEvent} event */
  function onError(event) {
    if (/\/assets\//.test(event.filename) && /SyntaxError/.test(event.message)) {
      // Modules from two different releases also raise a SyntaxError, when an import is missing.
      var importError = /export named|import not found|indirect export|binding name/;
      showNotice(importError.test(event.message) ? "not-loaded" : "too-old");
    }
    var script = event.target instanceof HTMLScriptElement ? event.target : undefined;
    if (script && script.hasAttribute("data-needed")) showNotice("not-loaded");
  }
  addEventListener("error", onError, true);

  addEventListener("DOMContentLoaded", function () {
    var reload = document.getElementById("reload");
    if (reload) reload.onclick = location.reload.bind(location);
  });
})();
