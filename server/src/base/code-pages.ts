import { orUndefined } from "./errors";

/** A multi-byte encoding that is older than UTF-8. */
export interface CodePage {
  readonly name: string;
  /** As `TextDecoder` takes it. */
  readonly label: string;
}

const HAN_AND_KANA = /^[\0-\x7f\u2010-\u27bf\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]*$/;

/** Most bytes are valid in several, so the script of the result decides. The least tolerant come first. */
const CODE_PAGES: readonly (CodePage & { readonly only: RegExp; readonly some: RegExp })[] = [
  { name: "EUC-JP", label: "euc-jp", only: HAN_AND_KANA, some: /[\u3041-\u30ff]/ },
  { name: "EUC-KR", label: "euc-kr", only: /^[\0-\x7f\uac00-\ud7a3]*$/, some: /[^\0-\x7f]{2} [^\0-\x7f]{2}/ },
  { name: "Shift JIS", label: "shift_jis", only: HAN_AND_KANA, some: /[^\0-\x7f]{2}/ },
  { name: "GBK", label: "gbk", only: HAN_AND_KANA, some: /[^\0-\x7f]{3}/ },
];

/** The likely code page of bytes that are not UTF-8. Undefined for one-byte encodings, which all look alike. */
export function guessCodePage(bytes: Uint8Array): CodePage | undefined {
  return CODE_PAGES.find(({ label, only, some }) => {
    const text = orUndefined(() => new TextDecoder(label, { fatal: true }).decode(bytes));
    return text !== undefined && only.test(text) && some.test(text);
  });
}
