import { redirect } from "next/navigation";
import { connection } from "next/server";
import { auth, signOut } from "@/auth";

// The page depends on the request, so it cannot be prerendered.
export const instant = false;

export default async function Home() {
  await connection();
  const session = await auth();
  if (!session) redirect("/login");
  async function logOut() {
    "use server";
    await signOut();
  }
  return (
    <form action={logOut}>
      <p>{`Hello, ${session.user?.name}`}</p>
      <button>Log out</button>
    </form>
  );
}
