import { crosslogin } from "@/auth";
export const { GET } = crosslogin;
