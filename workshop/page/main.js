// Follows the server's state, and keeps the parts of the page in step with it.
import {button, element, select, setChoices, setText, tell} from "./dom.js";
import {Header} from "./header.js";
import {hasEnded, JobViewModel} from "./job_view_model.js";
import {attachUploads, showJobs} from "./jobs.js";
import {Controls} from "./machine.js";
import {Panel} from "./panel.js";
import {Settings} from "./settings.js";
import {Stage} from "./stage.js";
import {followState} from "./state.js";

/** @type {State} */
let state = {user: "", now: 0, upload_limit: 0, queues: [], jobs: []};
let askedAt = -Infinity;
let chosen = Number(location.hash.slice(1)) || 0;
let newest = 0;
let machineName = "";

const viewModel = new JobViewModel(show);
const stage = new Stage(viewModel);
const panel = new Panel(viewModel, choose);
const settings = new Settings(viewModel);
const controls = new Controls();
const header = new Header();

function show() {
    const machine = state.queues.find(queue => queue.name === machineName) || state.queues[0];
    machineName = machine ? machine.name : "";
    setChoices(select("machine"), state.queues.map(queue => [queue.name, `${queue.name} (${queue.label})`]),
               machineName);
    select("machine").hidden = !machine;
    setText("user", state.user);
    const held = state.jobs.filter(job => job.outcome === "held").length;
    document.title = held > 0 && !state.lost ? `(${held}) Burin` : "Burin";
    element("offline").hidden = !state.lost;
    document.body.classList.toggle("lost", Boolean(state.lost));
    header.show(machine, state);
    controls.show(machine, state);
    showJobs(state, chosen, choose);
    stage.show(machine);
    panel.show(state);
    settings.show();
}

/** @param {number} id 0 for none */
function choose(id) {
    chosen = id;
    const hash = id ? `#${id}` : "";
    // The browser treats even the same address as a visit, which is costly.
    if (location.hash !== hash)
        history.replaceState(null, "", `${location.origin}/${hash}`);
    const job = state.jobs.find(each => each.id === id) || null;
    machineName = job ? job.machine : machineName;
    const machine = state.queues.find(queue => queue.name === machineName);
    viewModel.follow(job, machine ? machine.revision : "", askedAt);
}

/** A new job comes into view, unless somebody is busy with another. */
function jobToShow() {
    const current = state.jobs.find(job => job.id === chosen);
    const arrived = state.jobs.filter(job => job.id > newest && (newest > 0 || !hasEnded(job)));
    const first = newest === 0;
    newest = Math.max(newest, ...state.jobs.map(job => job.id), 0.5);
    const isFree = current ? hasEnded(current) && !first : chosen <= newest || first;
    const atWork =
        state.jobs.some(job => job.outcome === "running" && job.machine === machineName && job.id <= chosen);
    const next = arrived.find(job => job.outcome === "running") || arrived[0];
    return isFree && next && (first || !atWork) ? next.id : chosen;
}

/**
 * @param {State} latest
 * @param {number} asOf
 */
function update(latest, asOf) {
    // Two pages may have asked at once.
    if (asOf < askedAt)
        return;
    state = latest;
    askedAt = asOf;
    viewModel.lost = false;
    choose(jobToShow());
}

/**
 * The last state stays, so that each Stop stays where it is.
 * @param {string} why
 */
function lose(why) {
    state = {...state, lost: true};
    setText("offline-why", why);
    viewModel.lose();
    show();
}

button("dismiss").onclick = () => tell("");
select("machine").onchange = () => {
    machineName = select("machine").value;
    const job = state.jobs.find(each => each.machine === machineName && !hasEnded(each));
    choose(job ? job.id : 0);
};
document.addEventListener("visibilitychange", () => viewModel.work());
attachUploads(() => ({queue: machineName, limit: state.upload_limit}), choose);
followState(update, lose);
