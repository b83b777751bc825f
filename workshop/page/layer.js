// Draws a scene into a picture of its own, a little in each frame. Panning only moves that picture, so it is as
// smooth for a large job as for a small one.
import {blank, COLOURS, Kind} from "./scene.js";

/**
 * Strokes the present path in the manner of its kind.
 * @param {CanvasRenderingContext2D} context
 * @param {import("./scene.js").Stroke} stroke
 * @param {number} width
 */
export function inkPath(context, stroke, width) {
    context.strokeStyle = COLOURS[stroke.pen];
    context.lineJoin = "bevel";
    if (stroke.kind === Kind.score) {
        // Dots alone could be a perforation, so they lie on a band.
        context.globalAlpha = 0.16;
        context.lineWidth = 4 * width;
        context.stroke();
        context.globalAlpha = 1;
        context.setLineDash([width, 2 * width]);
    }
    context.lineWidth = width;
    context.stroke();
    context.setLineDash([]);
}

export class Layer {
    /**
     * @param {import("./scene.js").Scene} scene
     * @param {Camera} camera in the canvas's own pixels
     * @param {HTMLCanvasElement} screen
     * @param {{travel: boolean, gradual: boolean}} style `gradual` engraves sweep by sweep
     */
    constructor(scene, camera, screen, style) {
        this.scene = scene;
        this.style = style;
        this.scale = camera.scale;
        const crowded = scene.points.length > 100000;
        this.lineWidth = crowded ? 1 : 1.5 * devicePixelRatio;
        const margin = 12 * devicePixelRatio;
        const spare = crowded ? 0.15 : 0.4;
        const [left, top, right, bottom] = scene.bounds.map(mm => mm * camera.scale);
        this.x = Math.floor(Math.max(left - margin, -camera.x - spare * screen.width));
        this.y = Math.floor(Math.max(top - margin, -camera.y - spare * screen.height));
        const width = Math.min(right + margin, -camera.x + (1 + spare) * screen.width) - this.x;
        const height = Math.min(bottom + margin, -camera.y + (1 + spare) * screen.height) - this.y;
        this.context = blank(Math.max(1, width), Math.max(1, height));
        this.context.translate(-this.x, -this.y);
        this.context.imageSmoothingQuality = "high";
        this.next = 0;
        if (!style.gradual)
            scene.burns.forEach(burn => this.burn(burn));
    }

    /** @param {import("./scene.js").Burn} burn */
    burn(burn) {
        const [left, top, right, bottom] = burn.bounds.map(mm => mm * this.scale);
        this.context.imageSmoothingEnabled = right - left < 3 * burn.picture.width;
        this.context.drawImage(burn.picture, left, top, right - left, bottom - top);
    }

    /** @param {number} time */
    isPast(time) {
        return this.next > 0 && this.scene.strokes[this.next - 1].ends > time;
    }

    /**
     * Draws on for a part of a frame. Returns whether it has drawn all that ends by `time`.
     * @param {number} time
     * @param {number} milliseconds
     */
    advance(time, milliseconds) {
        const {strokes} = this.scene;
        const due = () => this.next < strokes.length && strokes[this.next].ends <= time;
        for (const start = performance.now(); due() && performance.now() - start < milliseconds;) {
            const first = this.next;
            const alike = () =>
                strokes[this.next].pen === strokes[first].pen && strokes[this.next].kind === strokes[first].kind;
            while (due() && alike() && strokes[this.next].first - strokes[first].first < 4000)
                ++this.next;
            this.draw(strokes.slice(first, this.next), strokes[first - 1]);
            // A canvas puts its work off until it is read.
            this.context.getImageData(0, 0, 1, 1);
        }
        return !due();
    }

    /**
     * @param {import("./scene.js").Stroke[]} batch of one pen and kind
     * @param {import("./scene.js").Stroke | undefined} before
     */
    draw(batch, before) {
        const {context, scale} = this;
        const {points} = this.scene;
        if (batch[0].kind === Kind.engrave) {
            if (this.style.gradual)
                this.sweep(batch);
            return;
        }
        if (this.style.travel) {
            context.beginPath();
            for (const stroke of batch) {
                if (before) {
                    context.moveTo(points[before.end - 2] * scale, points[before.end - 1] * scale);
                    context.lineTo(points[stroke.first] * scale, points[stroke.first + 1] * scale);
                }
                before = stroke;
            }
            context.strokeStyle = "#a8aeb6";
            context.lineWidth = 0.8;
            context.stroke();
        }
        context.beginPath();
        for (const stroke of batch) {
            context.moveTo(points[stroke.first] * scale, points[stroke.first + 1] * scale);
            for (let i = stroke.first + 2; i < stroke.end; i += 2)
                context.lineTo(points[i] * scale, points[i + 1] * scale);
        }
        // The smallest cut still shows.
        context.lineCap = batch[0].kind === Kind.cut ? "square" : "butt";
        inkPath(context, batch[0], this.lineWidth);
    }

    /** @param {import("./scene.js").Stroke[]} batch */
    sweep(batch) {
        const {context} = this;
        context.save();
        context.beginPath();
        for (const stroke of batch) {
            const [left, top, right, bottom] =
                this.scene.points.slice(stroke.first, stroke.end).map(mm => Math.round(mm * this.scale));
            context.rect(left, top, right - left, bottom - top);
        }
        context.clip();
        this.scene.burns.filter(burn => burn.pen === batch[0].pen).forEach(burn => this.burn(burn));
        context.restore();
    }

    /**
     * @param {CanvasRenderingContext2D} screen
     * @param {Camera} camera
     */
    showOn(screen, camera) {
        const by = camera.scale / this.scale;
        const {canvas} = this.context;
        screen.drawImage(canvas, Math.round(camera.x + this.x * by), Math.round(camera.y + this.y * by),
                         canvas.width * by, canvas.height * by);
    }
}
