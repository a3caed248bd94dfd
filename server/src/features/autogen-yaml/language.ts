import type { Language } from "../language";

export const autogenYamlLanguage: Language = { handles: () => false };
