import type { Language } from "../language";

export const autogenPythonLanguage: Language = { handles: () => false };
