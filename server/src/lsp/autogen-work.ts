// Loaded on first use, and as one: each module that is loaded apart splits the bundle further, and vsce warns at 100 files.
export { previewFindingsOf } from "../checks/autogen/preview-findings";
export { previewOf } from "../generate/autogen/preview/preview";
export { planValuesFile } from "../generate/autogen/preview/values-plan";
export { runAutogens } from "../generate/autogen/run/run";
export { planConversion } from "../generate/autogen/scaffold/convert";
export { planNewAutogen } from "../generate/autogen/scaffold/new-autogen";
