import { COULD_NOT_RUN } from "./exit";

export const RESOLVE_EXIT = { resolved: 0, "conflicts left": 1, failed: COULD_NOT_RUN } as const;
