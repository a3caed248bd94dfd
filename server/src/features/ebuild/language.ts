import type { Language } from "../language";

export const ebuildLanguage: Language = { handles: () => false };
