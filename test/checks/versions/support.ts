export const LIVE = 'PROPERTIES="live"';
export const other = (version: string, text: string) => `\n//- app-misc/widget/widget-${version}.ebuild\n${text}`;
export const marked = (text: string, name = "KEYWORDS") => text.replace(new RegExp(`\\b${name}`), "«$&»");
