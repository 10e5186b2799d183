// The server's program, which the package carries.
//
// Node's modules are loaded on demand, so that a bundler neither follows nor refuses them.

/** @returns {string} */
export function programPath() {
  const { existsSync } = process.getBuiltinModule("node:fs");
  const { createRequire } = process.getBuiltinModule("node:module");
  const { dirname, join } = process.getBuiltinModule("node:path");
  const platform = `${process.platform}-${process.arch}`;
  const file = join(
    "bin",
    platform,
    process.platform === "win32" ? "crosslogin.exe" : "crosslogin",
  );

  const beside = join(import.meta.dirname ?? "", "..", file);
  if (existsSync(beside)) return beside;
  // A bundler has moved this file, so the package is looked up from the project's folder.
  const manifest = createRequire(join(process.cwd(), "index.js")).resolve(
    "crosslogin/package.json",
  );
  const installed = join(dirname(manifest), file);
  if (existsSync(installed)) return installed;
  throw new Error(`This package of Crosslogin has no program for ${platform}.`);
}

/**
 * Starts a server with a fresh API key, which stops when this process ends.
 * @param {string} publicUrl
 * @param {() => void} stopped Called if the server stops, or does not start.
 * @returns {Promise<{address: string, key: string}>}
 */
export function startForDevelopment(publicUrl, stopped) {
  const { spawn } = process.getBuiltinModule("node:child_process");
  const { randomBytes } = process.getBuiltinModule("node:crypto");
  const key = randomBytes(32).toString("hex");
  const env = { ...process.env, CROSSLOGIN_PUBLIC_URL: publicUrl, CROSSLOGIN_API_KEY: key };
  // The program stops when its standard input closes, also if this process is killed.
  const child = spawn(programPath(), ["develop"], { env, stdio: ["pipe", "pipe", "inherit"] });
  return new Promise((resolve, reject) => {
    child.on("error", reject).on("close", () => {
      stopped();
      reject(new Error("Crosslogin's server did not start. It has printed the cause."));
    });
    child.stdout.once("data", (line) => {
      // The server must not keep this process alive, as at the end of a test.
      for (const handle of [child, child.stdin, child.stdout]) Object(handle).unref();
      resolve({ address: String(line).trim(), key });
    });
  });
}
