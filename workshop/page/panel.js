// What is said of the job, and what can be done with it.
import {post} from "./api.js";
import {waitName} from "./condition.js";
import {attempt, button, element, fill, make, select, setChoices, setText, tell} from "./dom.js";
import {hasEnded} from "./job_view_model.js";
import {decimal, duration, size, spelt} from "./words.js";

/**
 * What the page itself says of the job.
 * @param {Job} job
 * @param {View | null} view
 * @param {State} state
 */
function standingOf(job, view, state) {
    if (state.lost && !hasEnded(job))
        return "What has become of this job is unknown.";
    if (job.outcome === "cancelled" || job.outcome === "waiting")
        return job.outcome === "cancelled" ? "Cancelled." : "It is waiting for its turn, or being checked.";
    const differs = view && view.bounds_mm && view.fingerprint !== job.fingerprint &&
                    ["stored", "done", "broken-off", "running"].includes(job.outcome);
    return [
        job.outcome === "running" && job.wait ? job.wait.text : "",
        differs ? "The queue has changed since: the picture shows what it would make now." : "",
    ].join(" ")
        .trim();
}

/**
 * The job's message, where it may say more than the page does.
 * @param {Job} job
 * @param {State} state
 */
function messageOf(job, state) {
    return ["stored", "done", "broken-off"].includes(job.outcome) || (job.outcome === "held" && !state.lost)
               ? job.message
               : "";
}

/**
 * @param {Job} job
 * @param {View | null} view
 * @param {number} now
 */
function progressOf(job, view, now) {
    const elapsed = Math.max(0, now - job.started);
    if (job.wait)
        return {percent: job.percent, text: `${waitName(job.wait)}, with ${job.percent} % sent`};
    if (!view || !view.sheet || !view.starts) {
        const left = job.percent > 0 ? `, about ${duration(elapsed * (100 - job.percent) / job.percent)} left` : "";
        return {percent: job.percent, text: `${job.percent} % sent${left}`};
    }
    // The machine is no further than its bytes, and no quicker than the estimate.
    const done = Math.min(view.sheet.pace[Math.min(100, job.percent + 1)], elapsed / Math.max(1, job.seconds));
    return {percent: 100 * done, text: done < 1 ? `About ${duration(job.seconds * (1 - done))} left` : "Finishing"};
}

/** @param {View} view */
function factsOf({sheet, seconds, sheets, sheet_index: index, pages, page_ranges: chosen}) {
    if (!sheet)
        return "";
    const work = sheet.bounds_mm;
    const several = Number(sheets) > 1;
    return [
        several ? `Sheet ${Number(index) + 1} of ${sheets}` : "",
        chosen && Number(pages) > 1 ? `Page ${chosen} of ${pages}` : "",
        `${size(work)} at ${decimal(work[0])}, ${decimal(work[1])}`,
        `about ${duration(seconds || 0)}${several ? " in all" : ""}`,
    ].filter(Boolean)
        .join(" · ");
}

/**
 * What the main button does.
 * @param {Job} job
 * @param {View} view
 * @param {boolean} troubled
 * @param {boolean} settled
 */
function consequenceOf(job, view, troubled, settled) {
    if (hasEnded(job))
        return "That makes a new job, which is held.";
    if (job.outcome !== "held" || !view.sheet)
        return "";
    if (troubled)
        return "Check the machine first, and say so above.";
    if (!settled)
        return "Look at the new picture, and then release.";
    return view.starts ? `On release, ${job.machine} starts at once. Stay with it.`
                       : `On release, the job is stored in ${job.machine}. Start it there.`;
}

export class Panel {
    /**
     * @param {import("./job_view_model.js").JobViewModel} viewModel
     * @param {(id: number) => void} choose
     */
    constructor(viewModel, choose) {
        this.viewModel = viewModel;
        this.choose = choose;
        this.acting = false;
        /** The running job that the user is being asked about. */
        this.asking = 0;
        button("release").onclick = () => this.act("release", {shown: viewModel.view && viewModel.view.shown});
        button("again").onclick = () => this.act("again");
        button("hold").onclick = () => this.act("hold");
        button("trace").onclick = () => this.act("trace");
        button("cancel").onclick = () =>
            (viewModel.job && viewModel.job.outcome === "running" ? this.ask(viewModel.job.id) : this.cancel());
        button("confirm-cancel").onclick = () => this.cancel();
        button("keep").onclick = () => this.ask(0);
        select("move").onchange = () => this.act("move", {queue: select("move").value});
    }

    /** @param {number} id 0 to take the question away */
    ask(id) {
        this.asking = id;
        this.viewModel.changed();
        button(id ? "keep" : "cancel").focus();
    }

    /** Does not wait for another action. */
    cancel() {
        const {job} = this.viewModel;
        this.asking = 0;
        this.viewModel.changed();
        if (job)
            attempt(() => post(`jobs/${job.id}/cancel`));
    }

    /**
     * One at a time, so that a double click makes one job.
     * @param {string} action
     * @param {object} [body]
     */
    async act(action, body) {
        const {viewModel} = this;
        const {job} = viewModel;
        if (!job || this.acting)
            return;
        this.acting = true;
        tell("");
        viewModel.changed();
        await attempt(async () => {
            try {
                const answer = await post(`jobs/${job.id}/${action}`, body);
                if (answer.id)
                    this.choose(answer.id);
                if (answer.text)
                    tell(answer.text);
            } catch (error) {
                viewModel.reload();
                throw error;
            }
        });
        this.acting = false;
        if (action === "release") {
            viewModel.waitToBeSeen();
            element("title").focus();
        }
        viewModel.changed();
    }

    /** @param {State} state */
    show(state) {
        const {job, view, releasable} = this.viewModel;
        element("job").hidden = !job;
        if (!job)
            return;
        const ended = hasEnded(job);
        const running = job.outcome === "running" && !state.lost;
        setText("title", job.title || `Job ${job.id}`);
        setText("facts", view ? factsOf(view) : "");
        setText("standing", standingOf(job, view, state));
        setText("message", messageOf(job, state));
        element("said").hidden = !messageOf(job, state);
        element("said").classList.toggle("whole", job.outcome === "broken-off");
        if (this.asking !== job.id || job.outcome !== "running")
            this.asking = 0;
        element("question").hidden = !this.asking;
        element("running").hidden = !running;
        if (running) {
            const {percent, text} = progressOf(job, view, state.now);
            /** @type {HTMLProgressElement} */ (element("progress")).value = percent;
            setText("left", text);
        }
        const machine = state.queues.find(queue => queue.name === job.machine);
        const troubled = Boolean(machine && machine.trouble);
        const offer = (/** @type {string} */ id, /** @type {boolean} */ shown, /** @type {boolean} */ enabled) =>
            Object.assign(button(id), {hidden: !shown, disabled: !enabled || Boolean(state.lost)});
        offer("release", job.outcome === "held", releasable && !this.acting && !troubled);
        offer("again", ended, view !== null && !this.acting);
        offer("hold", job.outcome === "waiting", !this.acting);
        offer("trace", Boolean(machine && machine.commands.length > 0 && job.outcome === "held"),
              releasable && !this.acting && Boolean(machine && !machine.busy));
        offer("cancel", !ended, true);
        setText("again", job.outcome === "refused" ? "Mend it" : "Cut again");
        setText("consequence", view && !state.lost ? consequenceOf(job, view, troubled, releasable) : "");
        setChoices(select("move"), state.queues.map(queue => [queue.name, queue.name]), job.machine);
        this.showNotices(job);
    }

    /** @param {Job} job */
    showNotices(job) {
        const {view, editable} = this.viewModel;
        // What the backend refused, the filter's part of the work would not show.
        const kept = !view || (job.outcome === "refused" && view.sheet) ||
                     (hasEnded(job) && job.outcome !== "cancelled" && view.fingerprint !== job.fingerprint);
        const notices = view && !kept ? view.notices : job.notices;
        const curable = editable || (view !== null && hasEnded(job));
        fill(element("notices"), [job.id, notices, curable, editable], () => notices.map(({level, text, cure}) => {
            const item =
                make("li", {class: level}, make("b", {}, `${level === "error" ? "refused" : level}: `), text);
            if (cure && curable) {
                const apply =
                    item.appendChild(make("button", {}, `${editable ? "Use" : "New job with"} ${spelt(cure)}`));
                apply.onclick = () => (editable ? this.viewModel.change(cure) : this.act("again", {options: cure}));
            }
            return item;
        }));
    }
}
