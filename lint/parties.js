// Which folders of server/web a script may import. docs/architecture.md has the same table.

const COMMON = ["protocol", "words", "shared"];

const USES = {
  "server/web/protocol": [],
  "server/web/shared": COMMON,
  "server/web/dialog": COMMON,
  "server/web/phone": COMMON,
  "server/web/released": COMMON,
  "server/web/client": [...COMMON, "dialog"],
  "server/web/account": [...COMMON, "dialog", "phone", "vendor"],
  "server/web/admin": [...COMMON, "account"],
  "extension/src": [...COMMON, "dialog", "client"],
  "demo-site/playground": [...COMMON, "dialog", "phone"],
};

export default Object.entries(USES).map(([folder, allowed]) => {
  const regex = `^(\\.\\./|/)(?!(\\.\\./server/web/|crosslogin/assets/)?(${allowed.join("|")})/)`;
  const message = `Besides itself, ${folder} may use: ${allowed.join(", ") || "nothing"}.`;
  return {
    files: [`${folder}/*.js`],
    rules: { "no-restricted-imports": ["error", { patterns: [{ regex, message }] }] },
  };
});
