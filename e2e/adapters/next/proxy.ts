// Auth.js's usual guard, which runs where Next.js gives no `headers()`.

import { auth } from "@/auth";

export default auth((request) => Response.json(request.auth?.user?.name ?? null));
export const config = { matcher: "/guarded" };
