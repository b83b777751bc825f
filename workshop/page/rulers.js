// What stands around the work: the bed with its grid, the rulers, and the work's measures.
import {decimal} from "./words.js";

export const RULER = 30;
/** The height that the overview takes. */
export const OVERVIEW = 64;
const FAINT = "#626870";

/**
 * Calls `visit` with each tick's pixel, and with its mm if it is a labelled one.
 * @param {number} scale
 * @param {number} origin
 * @param {number} pixels
 * @param {number} end in mm
 * @param {(at: number, mm: number | null) => void} visit
 */
function eachTick(scale, origin, pixels, end, visit) {
    let step = 0.1;
    for (let i = 0; step * scale < 55; ++i)
        step *= i % 3 === 1 ? 2.5 : 2;
    const small = step / 5;
    const last = Math.min(end + 1e-6, (pixels - origin) / scale);
    for (let tick = Math.max(0, Math.ceil((RULER - origin) / scale / small)); tick * small <= last; ++tick)
        visit(Math.round(origin + tick * small * scale), tick % 5 === 0 ? tick * small : null);
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Bounds} bed
 */
export function drawBed(context, {scale, x, y}, bed) {
    const {clientWidth, clientHeight} = context.canvas;
    const [width, height] = [bed[2] * scale, bed[3] * scale];
    context.fillStyle = "#e2e4e7";
    context.fillRect(0, 0, clientWidth, clientHeight);
    context.fillStyle = "#ffffff";
    context.fillRect(x, y, width, height);
    context.fillStyle = "#eef0f2";
    eachTick(scale, x, clientWidth, bed[2], (at, mm) => mm && context.fillRect(at, y, 1, height));
    eachTick(scale, y, clientHeight, bed[3], (at, mm) => mm && context.fillRect(x, at, width, 1));
}

/**
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Bounds} bed
 */
export function drawRulers(context, {scale, x, y}, bed) {
    const {clientWidth, clientHeight} = context.canvas;
    const depth = RULER - 6;
    context.fillStyle = "#f6f7f8";
    context.fillRect(0, 0, clientWidth, depth);
    context.fillRect(0, 0, RULER, clientHeight);
    Object.assign(
        context,
        {fillStyle: FAINT, font: "11px system-ui, sans-serif", textAlign: "center", textBaseline: "middle"});
    context.fillText("mm", RULER / 2, 10);
    eachTick(scale, x, clientWidth, bed[2], (at, mm) => {
        context.fillRect(at, depth, 1, mm === null ? -3 : -7);
        if (mm !== null)
            context.fillText(decimal(mm), at, 10);
    });
    eachTick(scale, y, clientHeight, bed[3], (at, mm) => {
        context.fillRect(RULER, at, mm === null ? -3 : -6, 1);
        if (mm !== null)
            context.fillText(decimal(mm), RULER / 2 - 3, at, RULER - 7);
    });
}

/**
 * Of a roll, only the start is worth showing.
 * @param {Bounds} bed
 * @param {Bounds | null} work
 * @returns {Bounds}
 */
export function usedPart(bed, work) {
    const length = Math.min(bed[3], Math.max(bed[2] / 2, work ? work[3] * 1.1 : 0));
    return bed[3] > 3 * bed[2] ? [0, 0, bed[2], length] : bed;
}

/**
 * The whole bed in a corner, while the view has only a part of it.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Bounds} bed
 * @param {Bounds} work
 */
export function drawOverview(context, camera, bed, work) {
    const {clientWidth, clientHeight} = context.canvas;
    const [, , width, height] = usedPart(bed, work);
    if (width * camera.scale < clientWidth && height * camera.scale < clientHeight)
        return;
    const scale = Math.min(120 / width, (OVERVIEW - 10) / height);
    const [x, y] = [clientWidth - width * scale - 10, clientHeight - height * scale - 10].map(Math.round);
    Object.assign(context, {fillStyle: "#ffffffe0", strokeStyle: FAINT, lineWidth: 1});
    context.fillRect(x, y, width * scale, height * scale);
    context.strokeRect(x - 0.5, y - 0.5, Math.round(width * scale) + 1, Math.round(height * scale) + 1);
    context.fillStyle = "#a8aeb6";
    context.fillRect(x + work[0] * scale, y + work[1] * scale, Math.max(2, (work[2] - work[0]) * scale),
                     Math.max(2, (work[3] - work[1]) * scale));
}

/**
 * Dimension lines below and to the right of the work. They stand clear of it, so as not to look like cuts.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {Bounds} work
 */
export function drawMeasures(context, {scale, x, y}, work) {
    const [left, top, right, bottom] = work.map((mm, i) => Math.round(mm * scale + (i % 2 ? y : x)));
    const gap = 12;
    context.fillStyle = "#8b929b";
    context.fillRect(left, bottom + gap, right - left, 1);
    context.fillRect(right + gap, top, 1, bottom - top);
    for (const end of [left, right])
        context.fillRect(end, bottom + gap - 3, 1, 7);
    for (const end of [top, bottom])
        context.fillRect(right + gap - 3, end, 7, 1);
    Object.assign(
        context,
        {fillStyle: FAINT, font: "12px system-ui, sans-serif", textAlign: "center", textBaseline: "middle"});
    context.fillText(`${decimal(work[2] - work[0])} mm`, (left + right) / 2, bottom + gap + 11);
    context.save();
    context.translate(right + gap + 11, (top + bottom) / 2);
    context.rotate(-Math.PI / 2);
    context.fillText(`${decimal(work[3] - work[1])} mm`, 0, 0);
    context.restore();
}
