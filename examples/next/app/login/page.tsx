import { CrossLogin } from "crosslogin/react";
import { redirect } from "next/navigation";
import { AuthError } from "next-auth";
import { signIn } from "@/auth";

// The page depends on the request, so it cannot be prerendered.
export const instant = false;

export default async function Login({ searchParams }: PageProps<"/login">) {
  const { callbackUrl = "/", error } = await searchParams;
  async function logIn(form: FormData) {
    "use server";
    await signIn("credentials", form).catch((failure) => {
      if (!(failure instanceof AuthError)) throw failure;
      redirect(`/login?error=1&callbackUrl=${encodeURIComponent(`${callbackUrl}`)}`);
    });
  }
  return (
    <main>
      {error && <p>The username or the password is wrong.</p>}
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
