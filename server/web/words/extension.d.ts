// The extension's build generates this module. It loads the catalogue for the person's language.

export const language: string;
export const words: (typeof import("../../words/en.json"))["extension"];
