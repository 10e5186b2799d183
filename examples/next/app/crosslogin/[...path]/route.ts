import { crosslogin } from "@/auth";
export const { GET, POST } = crosslogin;
