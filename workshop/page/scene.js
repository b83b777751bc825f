// One sheet of a job, as the machine's bytes draw it.

export const PENS = ["Black", "Red", "Green", "Yellow", "Blue", "Magenta", "Cyan", "Orange"];
/** As in the preview: pure yellow, green and cyan are hard to see on white. */
export const COLOURS = ["#000000", "#ff0000", "#00b400", "#d6be00", "#0000ff", "#ff00ff", "#00bed2", "#ff6600"];
export const Kind = {
    cut: 0,
    score: 1,
    engrave: 2
};
/** No pen has this colour, so a thin engraved line is not taken for a cut. */
const BURNT = [110, 70, 20];

/** @typedef {{pen: number, kind: number, first: number, end: number, begins: number, ends: number}} Stroke */
/** @typedef {{pen: number, bounds: Bounds, picture: HTMLCanvasElement}} Burn */
/** @typedef {{strokes: Stroke[], points: Float32Array, burns: Burn[], bounds: Bounds, seconds: number}} Scene */

/** @param {string} base64 */
function floats(base64) {
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; ++i)
        bytes[i] = text.charCodeAt(i);
    return new Float32Array(bytes.buffer);
}

/**
 * @param {number} width
 * @param {number} height
 */
export function blank(width, height) {
    const canvas = Object.assign(document.createElement("canvas"), {width, height});
    return /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", {willReadFrequently: true}));
}

/**
 * @param {Sheet["burns"][0]} burn
 * @returns {Promise<Burn>}
 */
async function tinted(burn) {
    const grey = Object.assign(new Image(), {src: burn.picture});
    await new Promise((resolve, reject) => Object.assign(grey, {onload: resolve, onerror: reject}));
    const context = blank(grey.width, grey.height);
    context.drawImage(grey, 0, 0);
    const image = context.getImageData(0, 0, grey.width, grey.height);
    const pixels = image.data;
    for (let i = 0; i < pixels.length; i += 4) {
        pixels[i + 3] = pixels[i] * 0.8;
        pixels[i] = BURNT[0];
        pixels[i + 1] = BURNT[1];
        pixels[i + 2] = BURNT[2];
    }
    context.putImageData(image, 0, 0);
    return {pen: PENS.indexOf(burn.pen), bounds: burn.bounds_mm, picture: context.canvas};
}

/**
 * @param {Sheet} sheet
 * @returns {Promise<Scene>}
 */
export async function sceneOf(sheet) {
    const rows = floats(sheet.strokes);
    const strokes = [];
    for (let i = 0, first = 0; i < rows.length; first += 2 * rows[i + 2], i += 5)
        strokes.push({
            pen: rows[i],
            kind: rows[i + 1],
            first,
            end: first + 2 * rows[i + 2],
            begins: rows[i + 3],
            ends: rows[i + 4]
        });
    return {
        strokes,
        points: floats(sheet.points),
        burns: await Promise.all(sheet.burns.map(tinted)),
        bounds: sheet.bounds_mm,
        seconds: strokes[strokes.length - 1].ends,
    };
}

/**
 * The part of a stroke that is done at a time, as x and y in turn. The head is at its end.
 * @param {Scene} scene
 * @param {Stroke} stroke
 * @param {number} time
 */
export function partOf(scene, stroke, time) {
    const points = scene.points.subarray(stroke.first, stroke.end);
    const share = Math.max(0, time - stroke.begins) / Math.max(1e-6, stroke.ends - stroke.begins);
    const step = (/** @type {number} */ i) => Math.hypot(points[i] - points[i - 2], points[i + 1] - points[i - 1]);
    let left = 0;
    for (let i = 2; i < points.length; i += 2)
        left += step(i) * share;
    let i = 2;
    for (; i < points.length - 2 && left > step(i); i += 2)
        left -= step(i);
    const along = Math.min(1, left / Math.max(1e-6, step(i)));
    const part = points.slice(0, i + 2);
    for (const axis of [i, i + 1])
        part[axis] = points[axis - 2] + (points[axis] - points[axis - 2]) * along;
    return part;
}
