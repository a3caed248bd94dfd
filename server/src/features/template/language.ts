import type { Language } from "../language";

export const templateLanguage: Language = { handles: () => false };
