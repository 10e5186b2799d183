// The server generates this module from the catalogue in server/words for the person's language.

export const language: string;
export const words: (typeof import("../../words/en.json"))["logout"];
