// Commands to a machine, and the buttons that set it up.
import {post, queuePath} from "./api.js";
import {button, element, fill, make, reason, select, setText, tell} from "./dom.js";

/** These have places of their own on the page. */
const PLACED = ["stop", "pause", "resume", "jog", "checked"];

/**
 * Returns what the command said.
 * @param {string} machine
 * @param {string} verb
 * @param {object} [more]
 * @returns {Promise<string>}
 */
export async function command(machine, verb, more) {
    return (await post(`${queuePath(machine)}/machine`, {command: verb, ...more})).text;
}

/**
 * The same, and tells the user.
 * @param {string} machine
 * @param {string} verb
 * @param {object} [more]
 */
export function order(machine, verb, more) {
    return command(machine, verb, more)
        .then(text => tell(text && `${machine}: ${text}`), error => tell(`${machine}: ${reason(error)}`, true));
}

export class Controls {
    constructor() {
        this.name = "";
        this.moving = false;
        button("checked").onclick = () => order(this.name, "checked");
        for (const arrow of element("pad").querySelectorAll("button"))
            arrow.onclick = async () => {
                const step = Number(select("step").value);
                // Clicks must not pile up, and move the head later.
                if (this.moving)
                    return;
                this.moving = true;
                await order(this.name, "jog",
                            {x: step * Number(arrow.dataset.x), y: step * Number(arrow.dataset.y)});
                this.moving = false;
            };
    }

    /**
     * @param {Machine | undefined} machine
     * @param {State} state
     */
    show(machine, state) {
        this.name = machine ? machine.name : "";
        const commands = machine ? machine.commands : [];
        const free = Boolean(machine && !machine.busy && !state.lost);
        element("trouble").hidden = !free || !machine || !machine.trouble;
        setText("trouble-text", machine ? machine.trouble : "");
        const others = commands.filter(verb => !PLACED.includes(verb));
        element("pad").hidden = !commands.includes("jog");
        element("controls").hidden = others.length === 0 && !commands.includes("jog");
        fill(element("commands"), others,
             () => others.map(verb => Object.assign(
                                  make("button", {id: `command-${verb}`}, verb === "clear" ? "Clear a stop" : verb),
                                  {onclick: () => order(this.name, verb)})));
        for (const control of element("controls").querySelectorAll("button"))
            control.disabled = !free;
    }
}
