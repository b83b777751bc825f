// The job that is being looked at: fetches its view, and sends the changes to it one after the other.
import {get, post, queuePath, Unreachable} from "./api.js";
import {clearError, reason, tell} from "./dom.js";
import {sceneOf} from "./scene.js";

/** A picture that has changed by itself must be seen before it can be released. */
const LOOK_MS = 1000;

/** @param {Job} job */
export const hasEnded = job => !["waiting", "held", "running"].includes(job.outcome);

export class JobViewModel {
    /** @param {() => void} changed */
    constructor(changed) {
        this.changed = changed;
        /** @type {Job | null} */
        this.job = null;
        /** @type {View | null} */
        this.view = null;
        /** @type {import("./scene.js").Scene | null} */
        this.scene = null;
        /** @type {Catalogue | null} */
        this.catalogue = null;
        /** Why there is no view. */
        this.problem = "";
        /** The server was away, so the view is asked for again once it is back. */
        this.missed = false;
        /** Nobody knows what has become of the job. */
        this.lost = false;
        this.sheet = 0;
        /** @type {((view: View) => Change)[]} Each makes a request's body from the view that is current by then. */
        this.changes = [];
        /** @type {Altered[]} What each of this page's changes did. */
        this.history = [];
        this.stale = false;
        this.working = false;
        this.unseen = false;
        this.catalogueRevision = "";
        this.machineRevision = "";
        /** The state that was asked for before this time does not know of our own last change. */
        this.changedAt = 0;
    }

    get editable() {
        return Boolean(this.job && this.view && this.job.outcome === "held" && !this.lost);
    }

    get releasable() {
        return this.editable && !this.working && !this.unseen && !this.stale &&
               Boolean(this.view && this.view.shown);
    }

    /**
     * @param {Job | null} job as the state has it
     * @param {string} machineRevision
     * @param {number} askedAt
     */
    follow(job, machineRevision, askedAt) {
        const other = !job || !this.job || job.id !== this.job.id;
        if (other && this.job)
            clearError();
        if (other)
            Object.assign(
                this,
                {view: null, scene: null, problem: "", sheet: 0, changes: [], history: [], stale: Boolean(job)});
        else if (this.working || askedAt < this.changedAt)
            job = job && this.job && {...job, revision: this.job.revision};
        if (job && this.job && !other &&
            (job.revision !== this.job.revision || (this.problem && job.outcome !== this.job.outcome))) {
            this.stale = true;
            if (this.editable && job.outcome === "held" && job.machine === this.job.machine)
                tell("The job or its queue was changed elsewhere. Look at it again.");
        }
        // Our own change may have hidden this from the job's revision, and the list of materials goes by it.
        this.stale = this.stale || (!!job && (this.missed || machineRevision !== this.machineRevision));
        Object.assign(this, {job, machineRevision, missed: false});
        this.work();
    }

    lose() {
        this.lost = true;
        this.missed = this.missed || !this.view;
    }

    /** @param {Changes | ((view: View) => Changes)} options */
    change(options) {
        this.changes.push(view => ({options: typeof options === "function" ? options(view) : options}));
        this.work();
    }

    reset() {
        this.changes.push(() => ({reset: true}));
        this.work();
    }

    undo() {
        this.changes.push(() => ({undo: this.history.pop() || {}}));
        this.work();
    }

    /** @param {number} [sheet] */
    reload(sheet = this.sheet) {
        Object.assign(this, {sheet, stale: true});
        this.work();
    }

    async work() {
        // A page in the background costs nothing.
        while (!this.working && this.job && !document.hidden && (this.stale || this.changes.length > 0)) {
            this.working = true;
            this.changed();
            await this.fetchView(this.job);
            this.working = false;
        }
        this.changed();
    }

    /** @param {Job} job */
    async fetchView(job) {
        const next = this.stale ? undefined : this.changes.shift();
        const change = next && this.view ? next(this.view) : undefined;
        const query = `?sheet=${this.sheet}`;
        const isCurrent = () => this.job !== null && this.job.id === job.id;
        this.stale = false;
        try {
            /** @type {View} */
            const view = await (change ? post(`jobs/${job.id}/options${query}`, change)
                                       : get(`jobs/${job.id}${query}&revision=${job.revision}`));
            const scene = view.sheet ? await sceneOf(view.sheet) : null;
            if (this.catalogueRevision !== this.machineRevision || !this.catalogue ||
                this.catalogue.name !== view.job.machine) {
                this.catalogueRevision = this.machineRevision;
                this.catalogue = await get(queuePath(view.job.machine));
            }
            if (!isCurrent())
                return;
            if (!change && (!this.view || this.view.shown !== view.shown))
                this.waitToBeSeen();
            if (change)
                this.noteChange(change, view);
            const shown = {...(this.job || job), revision: view.job.revision};
            Object.assign(this, {view, scene, job: shown, problem: "", changedAt: performance.now()});
        } catch (error) {
            if (!isCurrent())
                return;
            if (change) {
                // Nobody knows whether it was made, and those behind it built on it.
                Object.assign(this, {changes: [], stale: true});
                if (change.undo && error instanceof Unreachable)
                    this.history.push(change.undo);
                tell(reason(error), true);
            } else {
                Object.assign(
                    this, {view: null, scene: null, problem: reason(error), missed: error instanceof Unreachable});
            }
        }
    }

    /**
     * @param {Change} change
     * @param {View} view as it came back
     */
    noteChange(change, {altered = {}, kept = []}) {
        clearError();
        if (!change.undo && Object.keys(altered).length > 0)
            this.history.push(altered);
        if (kept.length > 0)
            tell(`Undo has left ${kept.join(" and ")} alone, which somebody else has changed since.`);
    }

    waitToBeSeen() {
        this.unseen = true;
        clearTimeout(this.timer);
        this.timer = setTimeout(() => {
            this.unseen = false;
            this.changed();
        }, LOOK_MS);
    }
}
