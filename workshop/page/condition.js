// What each machine is doing, from the state's fields alone.

/** @typedef {{text: string, tone: string, detail?: string}} Condition */

/** IPP's reasons for a wait. The first that a job has gives its name. */
const WAITS = [
    ["org.burin.power-off-error", "Power off"],
    ["door-open-error", "Door open"],
    ["org.burin.chiller-off-error", "Chiller off"],
    ["org.burin.limit-switch-error", "Limit switch"],
    ["org.burin.stopped-error", "Stopped"],
    ["org.burin.paused-report", "Paused"],
    ["org.burin.permission-error", "No permission"],
    ["offline-report", "Not connected"],
];

/** @param {Wait} wait */
export function waitName({reasons}) {
    const found = WAITS.find(([reason]) => reasons.includes(reason));
    return found ? found[1] : "Waiting";
}

/**
 * The job that has the machine. Several queues may share one, and the jobs of the others then wait to connect.
 * @param {Machine} machine
 * @param {State} state
 */
function jobOn(machine, state) {
    const names = state.queues.filter(queue => queue.device === machine.device).map(queue => queue.name);
    const jobs = state.jobs.filter(job => job.outcome === "running" && names.includes(job.machine));
    return jobs.find(job => !job.wait) ||
           jobs.find(job => job.wait && !job.wait.reasons.includes("connecting-to-device")) || jobs[0];
}

/**
 * Those that have something to stop, each by one of its queues.
 * @param {State} state
 */
export function machinesAtWork(state) {
    const named = state.queues.filter(machine => {
        const job = jobOn(machine, state);
        return machine.commands.includes("stop") && (job ? job.machine === machine.name : machine.busy);
    });
    return named.filter(machine => machine === named.find(each => each.device === machine.device));
}

/**
 * @param {Machine | undefined} machine
 * @param {State} state
 * @returns {Condition}
 */
export function conditionOf(machine, state) {
    const job = machine && jobOn(machine, state);
    if (state.lost)
        return {text: "Unknown", tone: "refused"};
    if (!machine)
        return {text: state.now ? "No machine: make one with burin queue add" : "", tone: "doubt"};
    if (job && job.wait)
        return {text: waitName(job.wait), tone: "doubt", detail: job.wait.text};
    return job || machine.busy ? {text: "At work", tone: "running"}
           : machine.trouble   ? {text: "To be checked", tone: "doubt"}
           : machine.stopped   ? {text: "Queue paused", tone: "doubt"}
           : machine.connected ? {text: "Idle", tone: "done"}
                               : {text: "Not connected", tone: "refused"};
}
