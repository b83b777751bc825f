// The middle of the page: the bed, the tools that place the work, the original, and the slider.
import {get} from "./api.js";
import {Bed} from "./bed.js";
import {button, element, fieldset, input, make, reason, select, setChoices, setText, tell} from "./dom.js";
import {attachGestures} from "./gestures.js";
import {clock, decimal} from "./words.js";

/** However long the job, it plays in this time. */
const PLAY_MS = 12000;

/**
 * The options that move the work by so many mm.
 * @param {View} view
 * @param {number} x
 * @param {number} y
 * @returns {Changes}
 */
function movedBy(view, x, y) {
    const options = {
        OffsetX: decimal(Number(view.values.OffsetX) + x, 3),
        OffsetY: decimal(Number(view.values.OffsetY) + y, 3)
    };
    // Auto could choose otherwise for the new offsets.
    return view.notices.some(notice => notice.code === "placed-top-left") ? {...options, Position: "TopLeft"}
                                                                          : options;
}

/**
 * Turning or mirroring the page would carry the work across the bed. These options keep its corner where it is.
 * @param {View} view
 * @returns {Changes}
 */
function inPlace(view) {
    if (!view.bounds_mm || !["Auto", "Page", "Offset"].includes(view.values.Position) || laysOut(view))
        return {};
    if (view.notices.some(notice => notice.code === "placed-top-left"))
        return {Position: "TopLeft"};
    const from = (/** @type {string} */ origin, /** @type {number} */ mm) =>
        decimal(mm - Number(view.values[origin] || 0), 2);
    return {
        Position: "TopLeft",
        OffsetX: from("CustomOffsetX", view.bounds_mm[0]),
        OffsetY: from("CustomOffsetY", view.bounds_mm[1])
    };
}

/** @param {View} view */
function laysOut(view) {
    return view.values.Arrange === "True" || Number(view.values.Repeat) > 1;
}

export class Stage {
    /** @param {import("./job_view_model.js").JobViewModel} viewModel */
    constructor(viewModel) {
        this.viewModel = viewModel;
        this.bed = new Bed(/** @type {HTMLCanvasElement} */ (element("bed")));
        /** The moves that have been sent and are not in the picture yet, in mm. */
        this.pending = {x: 0, y: 0};
        this.jobShown = 0;
        this.originalShown = 0;
        this.playing = false;
        /** The last change was a drag, after which the view stays as it is. */
        this.steered = false;
        /** @type {View | null | undefined} */
        this.placingShown = undefined;
        attachGestures(this.bed, {
            mayMove: () => viewModel.editable && viewModel.scene !== null,
            preview: (x, y) => this.preview(x, y),
            move: (x, y) => this.move(this.onBed(x, y)),
        });
        this.attachView();
        this.attachPlacing();
    }

    attachView() {
        const {bed} = this;
        button("fit-work").onclick = () => bed.fit("work");
        button("fit-bed").onclick = () => bed.fit("bed");
        button("zoom-in").onclick = () => bed.steer(1.5);
        button("zoom-out").onclick = () => bed.steer(1 / 1.5);
        input("travel").onchange = () => {
            bed.travel = input("travel").checked;
            bed.outdate();
        };
        select("sheet").onchange = () => this.viewModel.reload(Number(select("sheet").value));
        button("compare").onclick = () => {
            element("original").hidden = !element("original").hidden;
            button("compare").setAttribute("aria-pressed", String(!element("original").hidden));
            this.showOriginal();
        };
        input("time").oninput = () => this.seek(Number(input("time").value) / 1000, false);
        button("play").onclick = () => {
            const from = Number(input("time").value) / 1000 % 1;
            const start = performance.now();
            const step = () => {
                if (this.playing && this.seek(from + (performance.now() - start) / PLAY_MS, true))
                    requestAnimationFrame(step);
            };
            this.seek(from, !this.playing);
            step();
        };
    }

    attachPlacing() {
        const {viewModel} = this;
        const toggled = (/** @type {string} */ value) => (value === "True" ? "False" : "True");
        button("turn").onclick = () =>
            viewModel.change(view => ({...inPlace(view), Rotate: String((Number(view.values.Rotate) + 90) % 360)}));
        // The option mirrors before it turns, and the button mirrors what is seen.
        button("mirror").onclick = () =>
            viewModel.change(view => ({
                                 ...inPlace(view),
                                 Mirror: toggled(view.values.Mirror),
                                 Rotate: String((360 - Number(view.values.Rotate)) % 360)
                             }));
        button("arrange").onclick = () => viewModel.change(view => ({Arrange: toggled(view.values.Arrange)}));
        button("undo").onclick = () => viewModel.undo();
        input("pages").onchange = () => viewModel.change({"page-ranges": input("pages").value.trim() || null});
        input("repeat").onchange = () => {
            const count = input("repeat").value;
            viewModel.change(
                view => ("Repeat" in view.values ? {Repeat: count} : /** @type {Changes} */ ({copies: count})));
        };
        ["x", "y"].forEach((id, axis) => {
            input(id).onchange = () => {
                const wanted = Number(input(id).value.replace(",", ".") || NaN);
                const by = (/** @type {View} */ view) => (view.bounds_mm ? wanted - view.bounds_mm[axis] : 0);
                if (Number.isFinite(wanted))
                    viewModel.change(view => movedBy(view, axis ? 0 : by(view), axis ? by(view) : 0));
                else
                    tell("Give the place as a number of mm.", true);
            };
        });
    }

    /**
     * As much of a move as keeps the work on the bed, in tenths of a mm.
     * @param {number} x
     * @param {number} y
     */
    onBed(x, y) {
        const {view} = this.viewModel;
        const within = (/** @type {number} */ mm, /** @type {number} */ axis, /** @type {number} */ pending) => {
            if (!view || !view.bounds_mm)
                return 0;
            const most = Math.floor((view.bed_mm[axis + 2] - view.bounds_mm[axis + 2] - pending) * 10) / 10;
            return Math.min(Math.max(Math.round(mm * 10) / 10, -view.bounds_mm[axis] - pending), Math.max(0, most));
        };
        return {x: within(x, 0, this.pending.x), y: within(y, 1, this.pending.y)};
    }

    /**
     * @param {number} x
     * @param {number} y
     */
    preview(x, y) {
        const by = this.onBed(x, y);
        this.bed.shift = {x: this.pending.x + by.x, y: this.pending.y + by.y};
        this.bed.redraw();
    }

    /** @param {{x: number, y: number}} by */
    move(by) {
        this.pending = {x: this.pending.x + by.x, y: this.pending.y + by.y};
        this.preview(0, 0);
        // The view must not follow the work, or it would seem not to have moved.
        this.bed.follows = this.bed.follows === "bed" ? "bed" : null;
        this.steered = true;
        if (by.x !== 0 || by.y !== 0)
            this.viewModel.change(view => movedBy(view, by.x, by.y));
    }

    /**
     * Returns whether it is still playing.
     * @param {number} share
     * @param {boolean} playing
     */
    seek(share, playing) {
        const {scene} = this.bed;
        this.playing = playing && share < 1;
        this.bed.time = scene && share < 1 ? share * scene.seconds : Infinity;
        this.bed.redraw();
        input("time").value = String(Math.min(1, share) * 1000);
        setText("play", this.playing ? "Pause" : "Play");
        const seconds = this.viewModel.view && this.viewModel.view.sheet ? this.viewModel.view.sheet.seconds : 0;
        setText("clock", scene && seconds ? `${clock(Math.min(1, share) * seconds)} / ${clock(seconds)}` : "");
        return this.playing;
    }

    async showOriginal() {
        const id = this.viewModel.view ? this.viewModel.view.job.id : 0;
        const pane = element("original");
        if (pane.hidden || id === this.originalShown)
            return;
        this.originalShown = id;
        pane.replaceChildren();
        /** @type {(Node | string)[]} */
        let figures = [];
        try {
            /** @type {{page: number, picture: string}[]} */
            const pages = id ? (await get(`jobs/${id}/original`)).pages : [];
            figures = pages.map(({page, picture}) => make(
                                    "figure", {}, make("figcaption", {}, `Page ${page}, as its author sees it`),
                                    make("img", {src: picture, alt: `Page ${page}`})));
        } catch (error) {
            figures = [reason(error)];
        }
        if (id === this.originalShown)
            pane.replaceChildren(...figures);
    }

    /** @param {Machine | undefined} machine */
    show(machine) {
        const {viewModel, bed} = this;
        const {job, view, scene} = viewModel;
        const id = job ? job.id : 0;
        const bounds = view ? view.bed_mm : machine ? machine.bed_mm : bed.bounds;
        const settled = !viewModel.working && viewModel.changes.length === 0;
        if (settled && (this.pending.x !== 0 || this.pending.y !== 0)) {
            this.pending = {x: 0, y: 0};
            this.preview(0, 0);
        }
        if (id !== this.jobShown || (!view && bed.scene) || String(bounds) !== String(bed.bounds)) {
            this.jobShown = id;
            bed.follows = "bed";
            bed.show(bounds, null);
            this.seek(1, false);
        }
        if (settled && scene && scene !== bed.scene) {
            const isElsewhere = !bed.scene || String(bed.scene.bounds) !== String(scene.bounds);
            // Small work would be lost on a large bed.
            if (!bed.scene && Math.max((scene.bounds[2] - scene.bounds[0]) / bounds[2],
                                       (scene.bounds[3] - scene.bounds[1]) / bounds[3]) < 0.5)
                bed.follows = "work";
            bed.show(bounds, scene);
            if (isElsewhere && !this.steered && !bed.hasInView(scene.bounds))
                bed.fit("work");
            this.steered = false;
            this.seek(1, false);
        }
        if (bed.faded !== !scene) {
            bed.faded = !scene;
            bed.redraw();
        }
        setText("hint",
                !job ? "Print from any app, or drop a drawing here."
                     : viewModel.problem || (!view    ? "Reading the drawing…"
                                             : !scene ? "Refused: nothing would be sent. See the notice, or undo."
                                                      : ""));
        button("compare").disabled = !view;
        button("play").disabled = input("time").disabled = !scene;
        this.showPlacing(settled);
        this.showOriginal();
    }

    /** @param {boolean} settled */
    showPlacing(settled) {
        const {view, editable} = this.viewModel;
        const sheets = view && view.sheets ? view.sheets : 0;
        fieldset("placing").disabled = !editable;
        button("undo").disabled = this.viewModel.history.length === 0;
        element("engraved").hidden = this.viewModel.catalogue !== null && this.viewModel.catalogue.kind === "knife";
        select("sheet").hidden = sheets < 2;
        setChoices(select("sheet"),
                   Array.from({length: sheets}, (_, i) => [String(i), `Sheet ${i + 1} of ${sheets}`]),
                   String(view && view.sheet_index));
        if ((view && !settled) || view === this.placingShown)
            return;
        this.placingShown = view;
        ["x", "y"].forEach((id, axis) => {
            input(id).value = view && view.bounds_mm ? decimal(view.bounds_mm[axis]) : "";
            input(id).disabled = !view || !view.bounds_mm;
        });
        element("paging").hidden = !view || (!view.page_ranges && Number(view.pages || 1) < 2);
        input("pages").value = view ? view.page_ranges : "";
        input("repeat").value = view ? view.values.Repeat || String(view.copies) : "";
        button("mirror").setAttribute("aria-pressed", String(view !== null && view.values.Mirror === "True"));
        button("arrange").setAttribute("aria-pressed", String(view !== null && view.values.Arrange === "True"));
    }
}
