// What is always in view: the state, Pause, Resume and Stop of the chosen machine, and of every other that is at
// work.
import {conditionOf, machinesAtWork} from "./condition.js";
import {element, fill, make, reason, setText, tell} from "./dom.js";
import {command, order} from "./machine.js";

/**
 * Latin keyboards go by the letter, and others by its place.
 * @param {KeyboardEvent} event
 */
function isStopKey(event) {
    return event.altKey && !event.ctrlKey && !event.metaKey &&
           (/^[a-z]$/i.test(event.key) ? event.key.toLowerCase() === "s" : event.code === "KeyS");
}

/**
 * The same parts as the chosen machine has in index.html.
 * @param {string} name
 */
function rowFor(name) {
    return make("div", {"id": `row-${name}`, "class": "station", "role": "group", "aria-label": name},
                make("button", {class: "stop"}), make("button", {class: "pause"}, "Pause"),
                make("button", {class: "resume"}, "Resume"), make("b", {}, name),
                make("span", {class: "badge", role: "status"}), make("span", {class: "detail faint"}));
}

export class Header {
    constructor() {
        /** @type {string[]} The machines that Alt+S is for. */
        this.urgent = [];
        /** @type {Map<string, {text: string, failed: boolean} | null>} The latest stops. Null has no answer yet. */
        this.stops = new Map();
        this.lost = false;
        document.addEventListener("keydown", event => {
            if (!isStopKey(event))
                return;
            event.preventDefault();
            if (!event.repeat)
                this.stop(this.urgent);
        }, true);
    }

    get stopping() {
        return [...this.stops.values()].includes(null);
    }

    /** @param {string[]} names */
    stop(names) {
        // One machine's answer must not hide that another has given none.
        if (!this.stopping)
            this.stops.clear();
        for (const name of names) {
            this.stops.set(name, null);
            command(name, "stop")
                .then(text => ({text, failed: false}),
                      error => ({text: `${reason(error)} Use the machine's own stop.`, failed: true}))
                .then(answer => {
                    this.stops.set(name, answer);
                    this.tellOfStops();
                });
        }
        this.tellOfStops();
    }

    tellOfStops() {
        const pending = this.lost ? {text: "The stop has had no answer. Use the machine's own stop.", failed: true}
                                  : {text: "Stopping…", failed: false};
        const answers = [...this.stops].map(([name, answer]) => ({name, ...answer || pending}));
        tell(answers.map(({name, text}) => `${name}: ${text}`).join("\n"), answers.some(({failed}) => failed));
    }

    /**
     * @param {Machine | undefined} chosen
     * @param {State} state
     */
    show(chosen, state) {
        const atWork = machinesAtWork(state);
        const others = atWork.filter(machine => !chosen || machine.device !== chosen.device);
        const urgent = atWork.length > 0 || !chosen ? atWork : [chosen];
        this.urgent = urgent.filter(machine => machine.commands.includes("stop")).map(machine => machine.name);
        // A row stays while others come and go, or a click on it could be lost.
        fill(element("at-work"), others.map(({name}) => name),
             () => others.map(({name}) => element(`row-${name}`) || rowFor(name)));
        for (const machine of others)
            this.showRow(element(`row-${machine.name}`), machine, state);
        this.showRow(element("chosen"), chosen, state);
        element("stop").classList.toggle("quiet", others.length > 0 && others.length === atWork.length);
        if (this.lost !== Boolean(state.lost)) {
            this.lost = !this.lost;
            if (this.stopping)
                this.tellOfStops();
        }
    }

    /**
     * @param {HTMLElement} row
     * @param {Machine | undefined} machine
     * @param {State} state
     */
    showRow(row, machine, state) {
        const part = (/** @type {string} */ kind) => /** @type {HTMLElement} */ (row.querySelector(`.${kind}`));
        const {name, commands} = machine || {name: "", commands: /** @type {string[]} */ ([])};
        const {text, tone, detail} = conditionOf(machine, state);
        setText(part("badge"), text);
        part("badge").className = `badge ${tone}`;
        setText(part("detail"), detail || "");
        setText(part("stop"), `Stop ${name}`.trim());
        Object.assign(part("stop"), {disabled: !commands.includes("stop"), onclick: () => this.stop([name])});
        part("stop").title = this.urgent.includes(name) ? "Alt+S" : "";
        // Both are offered, because not every machine says that it is paused, and a double click must not resume.
        for (const verb of ["pause", "resume"])
            Object.assign(part(verb), {hidden: !commands.includes(verb), onclick: () => order(name, verb)});
        part("resume").toggleAttribute("disabled", Boolean(state.lost));
    }
}
