import type { Lab } from "./lab";
import type { Workspace } from "./workspace";

/** What one part is handed of a figure's state: these members of the lab, and these of the workspace. It reads them anew at each refresh. */
export type Slice<OfLab extends keyof Lab, OfWorkspace extends Exclude<keyof Workspace, "lab"> = never> = Readonly<Pick<Workspace, OfWorkspace> & { lab: Pick<Lab, OfLab> }>;
