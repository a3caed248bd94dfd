// Loaded on first use, and as one: each module that is loaded apart splits the bundle further, and vsce warns at 100 files.
export { previewFindingsOf } from "../checks/autogen/preview-findings";
export { previewOf } from "../autogen/preview/preview";
export { planValuesFile } from "../autogen/preview/values-plan";
export { runAutogens } from "../autogen/run/run";
export { planConversion } from "../autogen/scaffold/convert";
export { planNewAutogen } from "../autogen/scaffold/new-autogen";
