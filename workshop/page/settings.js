// The material, the table of colours, and the other options.
import {post, queuePath} from "./api.js";
import {attempt, button, element, fieldset, input, make, select, setChoices, setText, tell} from "./dom.js";
import {fieldFor} from "./fields.js";
import {COLOURS, PENS} from "./scene.js";
import {duration, length, spelt} from "./words.js";

/** Those that the model has, in the table's order. */
const COLUMNS = ["Mode", "Power", "Force", "Speed", "Passes", "Score"];
const VERBS = {
    cut: "Cuts",
    score: "Scores",
    engrave: "Engraves"
};

/**
 * @param {string} className
 * @param {string} colour
 */
function sign(className, colour) {
    const made = make("i", {class: className});
    made.style.color = colour;
    return made;
}

export class Settings {
    /** @param {import("./job_view_model.js").JobViewModel} viewModel */
    constructor(viewModel) {
        this.viewModel = viewModel;
        /** @type {import("./fields.js").Field[]} */
        this.fields = [];
        /** @type {Map<string, {rows: HTMLElement, use: HTMLElement}>} */
        this.pens = new Map();
        /** @type {Set<string>} A colour keeps its row while its job is shown, so that Skip can be undone. */
        this.inUse = new Set();
        /** Its colours are known. */
        this.made = false;
        /** @type {Catalogue | null} */
        this.catalogue = null;
        /** @type {View | null} */
        this.view = null;
        select("material").onchange = () => viewModel.change({Material: select("material").value});
        button("reset").onclick = () => viewModel.reset();
        button("save").onclick = () => this.save();
    }

    /** @param {Catalogue} catalogue */
    build(catalogue) {
        this.catalogue = catalogue;
        this.fields = [];
        const options = new Map(catalogue.options.map(option => [option.name, option]));
        const field = (/** @type {Option} */ option, /** @type {boolean} */ brief) => {
            this.fields.push(fieldFor(option, changes => this.viewModel.change(changes), brief));
            return this.fields[this.fields.length - 1].element;
        };
        const columns = COLUMNS.filter(column => options.has(`Red${column}`));
        const optionOf = (/** @type {string} */ name) => /** @type {Option} */ (options.get(name));
        const heading = (/** @type {string} */ column) => `${column} ${optionOf(`Red${column}`).unit || ""}`;
        PENS.forEach((pen, index) => {
            const use = make("td", {class: "use faint", colspan: String(columns.length + 1)});
            const cells = columns.map(column => make("td", {}, field(optionOf(pen + column), true)));
            const name = make("th", {scope: "row"}, sign("swatch", COLOURS[index]), pen);
            this.pens.set(
                pen,
                {use, rows: make("tbody", {"data-pen": pen}, make("tr", {}, name, ...cells), make("tr", {}, use))});
        });
        element("pens").replaceChildren(
            make("thead", {},
                 make("tr", {},
                      ...["Colour", ...columns.map(heading)].map(text => make("th", {scope: "col"}, text)))),
            ...[...this.pens.values()].map(pen => pen.rows));

        /** @type {Map<string, HTMLElement>} */
        const groups = new Map();
        for (const option of catalogue.options) {
            if (option.administrator || option.name === "Material" ||
                PENS.some(pen => columns.some(column => pen + column === option.name)))
                continue;
            const title = option.group.endsWith(" pen") ? "More for each pen" : option.group;
            const group = groups.get(title) || make("details", {}, make("summary", {}, title));
            groups.set(title, group);
            const label = make("span", {}, option.label + (option.unit ? ` (${option.unit})` : ""));
            group.append(make("label", {class: "option"}, label, field(option, false)));
        }
        element("groups").replaceChildren(...groups.values());
        button("save").hidden = !catalogue.may_save_materials;
    }

    show() {
        const {view, catalogue, editable, working} = this.viewModel;
        element("settings").hidden = element("more").hidden = !view;
        fieldset("settings").disabled = fieldset("others").disabled = !editable;
        if (!view || !catalogue || working || (view === this.view && catalogue === this.catalogue))
            return;
        if (catalogue !== this.catalogue)
            this.build(catalogue);
        if (!this.view || this.view.job.id !== view.job.id)
            Object.assign(this, {inUse: new Set(), made: false});
        this.made = this.made || Boolean(view.sheet);
        this.view = view;
        this.fields.forEach(field => field.show(view));
        const materials = catalogue.materials.map(
            ({name, description}) => [name, description ? `${name}: ${description}` : name]);
        const chosen = materials.find(([name]) => name.toLowerCase() === view.values.Material.toLowerCase());
        setChoices(select("material"), [["None", "None"], ...materials], chosen ? chosen[0] : "None");
        this.pens.forEach(({rows, use}, pen) => {
            if ((view.pens || []).includes(pen) || ["Skip", "Ignore"].includes(view.options[`${pen}Mode`]))
                this.inUse.add(pen);
            // Any colour may be the one to mend, in a job that has never been made.
            rows.hidden = this.made && !this.inUse.has(pen);
            const layers = view.sheet ? view.sheet.layers.filter(layer => layer.pen === pen) : [];
            use.replaceChildren(...layers.map(layer => {
                const kind = layer.engraves ? "engrave" : view.values[`${pen}Score`] === "True" ? "score" : "cut";
                const work = `${VERBS[kind]} ${length(layer.mm)} in ${duration(layer.seconds)}`;
                return make("div", {}, sign(kind, COLOURS[PENS.indexOf(pen)]), `${work}: ${layer.settings}`);
            }));
        });
        element("pens").hidden = this.made && this.inUse.size === 0;
    }

    /** What depends on the material, and not on the drawing. */
    materialValues() {
        const {view} = this;
        const ofPens = [...this.inUse].flatMap(
            pen => ["Power", "Force", "Speed", "Passes", "PPI"].map(setting => pen + setting));
        const names = [...ofPens, "Kerf", "EngravePower", "EngraveSpeed", "BladeOffset"];
        return view ? Object.fromEntries(
                          names.filter(name => name in view.values).map(name => [name, view.values[name]]))
                    : {};
    }

    save() {
        const {catalogue} = this;
        const dialog = /** @type {HTMLDialogElement} */ (element("saving"));
        const options = this.materialValues();
        if (!catalogue)
            return;
        setText("saved-values", spelt(options));
        const label = () => {
            const exists =
                catalogue.materials.some(({name}) => name.toLowerCase() === input("name").value.toLowerCase());
            element("replacing").hidden = !exists;
            Object.assign(input("replace"), {required: exists, checked: false});
        };
        input("name").oninput = label;
        label();
        dialog.returnValue = "";
        dialog.onclose = () => dialog.returnValue && attempt(async () => {
                                   const name = input("name").value;
                                   await post(`${queuePath(catalogue.name)}/materials`,
                                              {name, description: input("description").value, options});
                                   this.viewModel.change({Material: name});
                                   tell(`The material ${name} is saved.`);
                               });
        // Not modal, because that would put Stop out of reach.
        dialog.show();
    }
}
