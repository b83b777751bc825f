// The lists of jobs, and adding files to them.
import {post, queuePath} from "./api.js";
import {waitName} from "./condition.js";
import {attempt, button, element, fill, input, make, setText} from "./dom.js";
import {hasEnded} from "./job_view_model.js";

/**
 * @param {Job} job
 * @param {State} state
 */
function badgeOf(job, state) {
    const doubted = job.notices.length > 0 && job.notices[0].level === "doubt" && job.outcome !== "held";
    if (state.lost && !hasEnded(job))
        return {badge: "unknown", tone: ""};
    if (job.outcome === "running" && job.wait)
        return {badge: waitName(job.wait).toLowerCase(), tone: "doubt"};
    const text = job.outcome === "running" ? `${job.percent} %` : job.outcome.replace("-", " ");
    return {badge: doubted ? `${text}, doubted` : text, tone: job.outcome};
}

/**
 * @param {Job} job
 * @param {boolean} namesQueue
 */
function describe(job, namesQueue) {
    const time =
        new Date(job.created * 1000).toLocaleTimeString([], {hour: "2-digit", minute: "2-digit", hour12: false});
    return {
        title: job.title || `Job ${job.id}`,
        details: [`#${job.id}`, time, namesQueue ? job.queue : "", job.user].filter(Boolean).join(" · "),
    };
}

/**
 * @param {State} state
 * @param {number} chosen
 * @param {(id: number) => void} choose
 */
export function showJobs(state, chosen, choose) {
    setText("limit", `or drop one, up to ${state.upload_limit >> 20} MB`);
    /** @type {[string, Job[]][]} */
    const lists =
        [["active", state.jobs.filter(job => !hasEnded(job))], ["recent", state.jobs.filter(hasEnded).reverse()]];
    for (const [list, jobs] of lists) {
        // A button stays while its text changes, or a click on it could be lost.
        fill(element(list), jobs.map(job => job.id),
             () => jobs.map(({id}) => make("li", {},
                                           Object.assign(element(`job-${id}`) || make("button", {id: `job-${id}`}),
                                                         {onclick: () => choose(id)}))));
        for (const job of jobs) {
            const {title, details} = describe(job, state.queues.length > 1);
            const {badge, tone} = badgeOf(job, state);
            const entry = element(`job-${job.id}`);
            entry.title = `Job ${job.id}: ${title}`;
            entry.setAttribute("aria-current", String(job.id === chosen));
            fill(entry, [title, badge, tone, details],
                 () => [make("b", {}, title),
                        make("small", {}, make("span", {class: `badge ${tone}`}, badge), ` ${details}`)]);
        }
    }
}

/**
 * @param {() => {queue: string, limit: number}} target
 * @param {(id: number) => void} choose
 */
export function attachUploads(target, choose) {
    const upload = (/** @type {File[]} */ files) => attempt(async () => {
        const {queue, limit} = target();
        const large = files.find(file => file.size > limit);
        if (!queue)
            throw new Error("There is no machine to take it. Make a queue with burin queue add.");
        if (large)
            throw new Error(`Nothing was added: ${large.name} is over ${limit >> 20} MB. Use burin print.`);
        for (const file of files)
            choose((await post(`${queuePath(queue)}/jobs?title=${encodeURIComponent(file.name)}`, file)).id);
    });
    button("choose").onclick = () => input("file").click();
    input("file").onchange = () => {
        upload([...input("file").files || []]);
        input("file").value = "";
    };
    const bringsFiles = (/** @type {DragEvent} */ event) =>
        event.dataTransfer !== null && event.dataTransfer.types.includes("Files");
    // Left to itself, the browser would open the file, and so render an SVG.
    document.ondragover = event => {
        event.preventDefault();
        document.body.classList.toggle("dropping", bringsFiles(event));
    };
    document.ondragleave = event => event.relatedTarget || document.body.classList.remove("dropping");
    document.ondrop = event => {
        event.preventDefault();
        document.body.classList.remove("dropping");
        if (event.dataTransfer)
            upload([...event.dataTransfer.files]);
    };
}
