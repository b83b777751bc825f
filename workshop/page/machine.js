// The machine's state, and the buttons that command it.
import {post, queuePath} from "./api.js";
import {attempt, button, element, fill, make, select, setText, tell} from "./dom.js";

/** These have places of their own on the page. */
const PLACED = ["stop", "jog", "checked"];

export class Controls {
    constructor() {
        /** @type {Machine | undefined} */
        this.machine = undefined;
        this.moving = false;
        button("stop").onclick = () => {
            tell("Stopping…");
            this.order("stop");
        };
        button("checked").onclick = () => this.order("checked");
        for (const arrow of element("pad").querySelectorAll("button"))
            arrow.onclick = async () => {
                const step = Number(select("step").value);
                // Clicks must not pile up, and move the head later.
                if (this.moving)
                    return;
                this.moving = true;
                await this.order("jog", {x: step * Number(arrow.dataset.x), y: step * Number(arrow.dataset.y)});
                this.moving = false;
            };
    }

    /**
     * @param {string} command
     * @param {object} [more]
     */
    order(command, more) {
        const {machine} = this;
        return attempt(async () => {
            const {text} =
                machine ? await post(`${queuePath(machine.name)}/machine`, {command, ...more}) : {text: ""};
            // The page has a banner and a button for that.
            tell(text.replace(/ No further job runs .*/, ""));
        });
    }

    /** @param {Machine | undefined} machine */
    show(machine) {
        this.machine = machine;
        const commands = machine ? machine.commands : [];
        button("stop").disabled = !commands.includes("stop");
        setText("stop", machine ? `Stop ${machine.name}` : "Stop");
        const [text, tone] = !machine            ? ["No machine: make one with burin queue add", "doubt"]
                             : machine.busy      ? ["At work", "running"]
                             : machine.trouble   ? ["To be checked", "doubt"]
                             : machine.stopped   ? ["Queue paused", "doubt"]
                             : machine.connected ? ["Idle", "done"]
                                                 : ["Not connected", "refused"];
        setText("machine-state", text);
        element("machine-state").className = `badge ${tone}`;
        element("trouble").hidden = !machine || !machine.trouble || machine.busy;
        setText("trouble-text", machine ? machine.trouble : "");
        const others = commands.filter(command => !PLACED.includes(command));
        element("pad").hidden = !commands.includes("jog");
        element("controls").hidden = others.length === 0 && !commands.includes("jog");
        fill(element("commands"), others,
             () => others.map(command => Object.assign(make("button", {id: `command-${command}`},
                                                            command === "clear" ? "Clear a stop" : command),
                                                       {onclick: () => this.order(command)})));
        const busy = Boolean(machine && machine.busy);
        for (const control of element("controls").querySelectorAll("button"))
            control.disabled = busy && !["command-pause", "command-resume"].includes(control.id);
    }
}
