import type { Language } from "../language";

export const metadataXmlLanguage: Language = { handles: () => false };
