// The picture of the bed, with the work on it.
import {inkPath, Layer} from "./layer.js";
import {drawBed, drawMeasures, drawOverview, drawRulers, OVERVIEW, RULER, usedPart} from "./rulers.js";
import {Kind, partOf} from "./scene.js";

/** How long the view must be still before a large job is drawn sharply again. */
const SETTLE_MS = 120;

export class Bed {
    /** @param {HTMLCanvasElement} canvas */
    constructor(canvas) {
        this.canvas = canvas;
        this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
        /** @type {Bounds} */
        this.bounds = [0, 0, 600, 400];
        /** @type {import("./scene.js").Scene | null} */
        this.scene = null;
        /** @type {Camera} */
        this.camera = {scale: 1, x: 0, y: 0};
        /** @type {"work" | "bed" | null} What stays in view as sizes change, until the user moves the view. */
        this.follows = "bed";
        /** How far the work has been dragged, in mm, before the server has placed it there. */
        this.shift = {x: 0, y: 0};
        this.time = Infinity;
        this.travel = false;
        this.faded = false;
        /** @type {Layer | null} */
        this.whole = null;
        /** @type {Layer | null} Takes the place of `whole` when it is finished. */
        this.draft = null;
        /** @type {Layer | null} */
        this.played = null;
        this.sharp = false;
        this.outdatedAt = 0;
        this.frameAsked = false;
        new ResizeObserver(() => this.resize()).observe(canvas);
    }

    resize() {
        this.canvas.width = this.canvas.clientWidth * devicePixelRatio;
        this.canvas.height = this.canvas.clientHeight * devicePixelRatio;
        this.fit(this.follows);
    }

    /**
     * @param {Bounds} bounds
     * @param {import("./scene.js").Scene | null} scene
     */
    show(bounds, scene) {
        Object.assign(this, {bounds, scene, shift: {x: 0, y: 0}, faded: false, whole: null});
        this.fit(this.follows);
        this.outdatedAt = -SETTLE_MS;
    }

    /** @param {"work" | "bed" | null} what */
    fit(what) {
        this.follows = what;
        if (what) {
            const work = this.scene && this.scene.bounds;
            const [left, top, right, bottom] = what === "work" && work ? work : usedPart(this.bounds, work);
            const [margin, below] = what === "work" && work ? [80, OVERVIEW] : [50, 0];
            const [width, height] = [this.canvas.clientWidth - RULER, this.canvas.clientHeight - RULER - below];
            const scale = Math.max(1e-3, Math.min((width - margin) / Math.max(right - left, 1),
                                                  (height - margin) / Math.max(bottom - top, 1)));
            this.camera = {
                scale,
                x: RULER + (width - (left + right) * scale) / 2 - 4,
                y: RULER + (height - (top + bottom) * scale) / 2 - 8
            };
        }
        this.outdate();
    }

    /**
     * Zooms about a pixel, and then pans.
     * @param {number} factor
     * @param {{x: number, y: number}} [about]
     * @param {{x: number, y: number}} [by]
     */
    steer(factor, about = {x: this.canvas.clientWidth / 2, y: this.canvas.clientHeight / 2}, by = {x: 0, y: 0}) {
        const {scale, x, y} = this.camera;
        const zoom = Math.min(400, Math.max(0.01, scale * factor)) / scale;
        this.camera = {
            scale: scale * zoom,
            x: about.x + (x - about.x) * zoom + by.x,
            y: about.y + (y - about.y) * zoom + by.y
        };
        this.fit(null);
    }

    /** @param {{x: number, y: number}} pixel */
    isOnWork(pixel) {
        if (!this.scene)
            return false;
        const {scale, x, y} = this.cameraOfWork(1);
        const [left, top, right, bottom] = this.scene.bounds.map(mm => mm * scale);
        const slack = 8;
        return pixel.x - x > left - slack && pixel.x - x < right + slack && pixel.y - y > top - slack &&
               pixel.y - y < bottom + slack;
    }

    /** @param {Bounds} box */
    hasInView(box) {
        const {scale, x, y} = this.camera;
        const [left, top, right, bottom] = box.map((mm, i) => mm * scale + (i % 2 ? y : x));
        return Math.min(left, top) >= RULER - 6 && right <= this.canvas.clientWidth &&
               bottom <= this.canvas.clientHeight;
    }

    /** @param {number} density */
    cameraOfWork(density) {
        const {scale, x, y} = this.camera;
        return {
            scale: scale * density,
            x: (x + this.shift.x * scale) * density,
            y: (y + this.shift.y * scale) * density
        };
    }

    outdate() {
        this.outdatedAt = performance.now();
        this.draft = null;
        this.sharp = false;
        this.redraw();
    }

    redraw() {
        this.canvas.setAttribute("aria-busy", "true");
        if (!this.frameAsked)
            requestAnimationFrame(() => this.frame());
        this.frameAsked = true;
    }

    frame() {
        this.frameAsked = false;
        const finished = !this.scene || this.advance(this.scene);
        const {context} = this;
        context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
        drawBed(context, this.camera, this.bounds);
        if (this.scene) {
            this.drawWork(this.scene);
            drawMeasures(context, this.cameraOfWork(1), this.scene.bounds);
            const moved = this.scene.bounds.map((mm, i) => mm + (i % 2 ? this.shift.y : this.shift.x));
            drawOverview(context, this.camera, this.bounds, /** @type {Bounds} */ (moved));
        }
        drawRulers(context, this.camera, this.bounds);
        if (finished)
            this.canvas.setAttribute("aria-busy", "false");
        else
            this.redraw();
    }

    /**
     * Brings the layers nearer to the present view and time. Returns whether they are there.
     * @param {import("./scene.js").Scene} scene
     */
    advance(scene) {
        const layer = (/** @type {boolean} */ gradual) =>
            new Layer(scene, this.cameraOfWork(devicePixelRatio), this.canvas, {travel: this.travel, gradual});
        if (!this.sharp) {
            if (performance.now() - this.outdatedAt < SETTLE_MS)
                return false;
            this.draft = this.draft || layer(false);
            // With nothing to move yet, a quick picture matters more than a smooth one.
            if (!this.draft.advance(Infinity, this.whole ? 8 : 40))
                return false;
            Object.assign(this, {whole: this.draft, draft: null, played: null, sharp: true});
        }
        if (this.time >= scene.seconds)
            return true;
        if (!this.played || this.played.isPast(this.time))
            this.played = layer(true);
        return this.played.advance(this.time, 12);
    }

    /** @param {import("./scene.js").Scene} scene */
    drawWork(scene) {
        const {context} = this;
        const camera = this.cameraOfWork(devicePixelRatio);
        const playing = this.time < scene.seconds;
        const whole = this.whole || this.draft;
        context.save();
        context.resetTransform();
        context.globalAlpha = playing || this.faded ? 0.18 : 1;
        if (whole)
            whole.showOn(context, camera);
        context.globalAlpha = 1;
        if (playing && this.played && this.played.scene === scene) {
            this.played.showOn(context, camera);
            const stroke = scene.strokes[Math.min(this.played.next, scene.strokes.length - 1)];
            const part =
                partOf(scene, stroke, this.time).map((mm, i) => mm * camera.scale + (i % 2 ? camera.y : camera.x));
            context.beginPath();
            for (let i = 0; i < part.length && stroke.kind !== Kind.engrave; i += 2)
                context.lineTo(part[i], part[i + 1]);
            inkPath(context, stroke, this.played.lineWidth);
            context.beginPath();
            context.arc(part[part.length - 2], part[part.length - 1], 5 * devicePixelRatio, 0, 2 * Math.PI);
            Object.assign(context,
                          {fillStyle: "#ffc53d", strokeStyle: "#202226", lineWidth: 1.5 * devicePixelRatio});
            context.fill();
            context.stroke();
        }
        context.restore();
    }
}
