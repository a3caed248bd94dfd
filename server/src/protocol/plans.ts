// What every request that changes files answers with.
export type { FileChange, FollowUp, Plan } from "../changes/plan";
