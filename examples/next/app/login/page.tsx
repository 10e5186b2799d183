import { CrossLogin } from "crosslogin/react";
import { signIn } from "@/auth";

// The page depends on the request, so it cannot be prerendered.
export const instant = false;

export default async function Login({ searchParams }: PageProps<"/login">) {
  const { callbackUrl = "/" } = await searchParams;
  async function logIn(form: FormData) {
    "use server";
    await signIn("credentials", form);
  }
  return (
    <main>
      <form action={logIn}>
        <input name="redirectTo" type="hidden" value={callbackUrl} />
        <label>
          Username <input name="username" />
        </label>
        <label>
          Password <input name="password" type="password" />
        </label>
        <button>Log in</button>
      </form>
      <CrossLogin />
    </main>
  );
}
