// What the JSON routes return. docs/workshop.md describes them.

type Bounds = [left: number, top: number, right: number, bottom: number];
type Values = Record<string, string>;
/** Null takes an option off the job. */
type Changes = Record<string, string | null>;

/** The job's own value of each option, before and after a change. */
type Altered = Record<string, { from: string | null; to: string | null }>;

interface Change {
    options?: Changes;
    reset?: boolean;
    undo?: Altered;
}

interface Wait {
    /** IPP's printer-state-reasons. */
    reasons: string[];
    text: string;
}

interface Notice {
    code: string;
    level: "note" | "warning" | "doubt" | "error";
    text: string;
    cure?: Values;
}

interface Job {
    id: number;
    queue: string;
    machine: string;
    user: string;
    title: string;
    outcome: "waiting" | "held" | "running" | "stored" | "done" | "refused" | "broken-off" | "cancelled";
    message: string;
    wait?: Wait | null;
    percent: number;
    seconds: number;
    created: number;
    started: number;
    notices: Notice[];
    fingerprint: string;
    revision: string;
}

interface Machine {
    name: string;
    label: string;
    device: string;
    bed_mm: Bounds;
    stopped: boolean;
    connected: boolean;
    busy: boolean;
    trouble: string;
    commands: string[];
    revision: string;
}

interface State {
    user: string;
    now: number;
    upload_limit: number;
    queues: Machine[];
    jobs: Job[];
    /** The page's own mark on a state that it cannot vouch for any more. */
    lost?: boolean;
}

interface Option {
    name: string;
    label: string;
    group: string;
    help: string;
    default: string;
    administrator: boolean;
    text: boolean;
    choices: string[];
    choice_labels: string[];
    min?: number;
    max?: number;
    unit?: string;
}

interface Catalogue {
    name: string;
    kind: "laser" | "knife";
    options: Option[];
    materials: { name: string; description: string }[];
    may_save_materials: boolean;
}

interface Sheet {
    bounds_mm: Bounds;
    seconds: number;
    layers: { pen: string; engraves: boolean; mm: number; seconds: number; settings: string }[];
    strokes: string;
    points: string;
    pace: number[];
    burns: { pen: string; bounds_mm: Bounds; picture: string }[];
}

/** The fields from `bounds_mm` on are absent if the job is refused. */
interface View {
    job: Job;
    shown: string;
    fingerprint: string;
    notices: Notice[];
    options: Values;
    values: Values;
    copies: number;
    page_ranges: string;
    bed_mm: Bounds;
    /** These two are for whoever changed the options. */
    altered?: Altered;
    kept?: string[];
    bounds_mm?: Bounds;
    seconds?: number;
    starts?: boolean;
    pens?: string[];
    pages?: number;
    sheets?: number;
    sheet_index?: number;
    sheet?: Sheet;
}

/** Pixels are `mm * scale + x`. */
interface Camera {
    scale: number;
    x: number;
    y: number;
}
