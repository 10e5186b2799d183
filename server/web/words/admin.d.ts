// The server makes this module from the reader's catalogue in server/words.

export const language: string;
export const words: (typeof import("../../words/en.json"))["admin"];
