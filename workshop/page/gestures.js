// The mouse, fingers and keys on the bed.

/**
 * @param {import("./bed.js").Bed} bed
 * @param {{mayMove: () => boolean, preview: (x: number, y: number) => void, move: (x: number, y: number) => void}}
 *     work `preview` and `move` take mm from where the work is
 */
export function attachGestures(bed, work) {
    const {canvas} = bed;
    /** @type {Map<number, {x: number, y: number}>} */
    const pointers = new Map();
    /** @type {{x: number, y: number, moved: boolean} | null} */
    let grip = null;
    const place = (/** @type {MouseEvent} */ event) => ({x: event.offsetX, y: event.offsetY});

    /**
     * @param {{x: number, y: number}} from
     * @param {{x: number, y: number}} to
     * @returns {[number, number]}
     */
    const dragged = (from, to) => [(to.x - from.x) / bed.camera.scale, (to.y - from.y) / bed.camera.scale];

    function letGo() {
        if (grip)
            work.preview(0, 0);
        grip = null;
    }

    canvas.addEventListener("pointerdown", event => {
        canvas.setPointerCapture(event.pointerId);
        pointers.set(event.pointerId, place(event));
        letGo();
        if (pointers.size === 1 && event.button === 0 && !event.shiftKey && work.mayMove() &&
            bed.isOnWork(place(event)))
            grip = {...place(event), moved: false};
    });
    canvas.addEventListener("pointermove", event => {
        const now = place(event);
        const before = pointers.get(event.pointerId);
        if (!before) {
            canvas.style.cursor = work.mayMove() && bed.isOnWork(now) ? "move" : "grab";
            return;
        }
        pointers.set(event.pointerId, now);
        const other = [...pointers.values()].find(pointer => pointer !== now);
        const span = (/** @type {{x: number, y: number}} */ one) =>
            other ? Math.max(1, Math.hypot(one.x - other.x, one.y - other.y)) : 1;
        if (grip) {
            // A click or a tap must not move the work.
            grip.moved = grip.moved || Math.hypot(now.x - grip.x, now.y - grip.y) > 5;
            if (grip.moved)
                work.preview(...dragged(grip, now));
        } else {
            bed.steer(span(now) / span(before), before,
                      {x: (now.x - before.x) / pointers.size, y: (now.y - before.y) / pointers.size});
        }
    });
    canvas.addEventListener("pointerup", event => {
        pointers.delete(event.pointerId);
        if (grip && grip.moved)
            work.move(...dragged(grip, place(event)));
        grip = null;
    });
    canvas.addEventListener("pointercancel", event => {
        pointers.delete(event.pointerId);
        letGo();
    });
    canvas.addEventListener("wheel", event => {
        event.preventDefault();
        bed.steer(Math.exp(-event.deltaY * (event.deltaMode === 0 ? 0.002 : 0.05)), place(event));
    }, {passive: false});

    /** @type {Record<string, [number, number]>} */
    const arrows = {ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1]};
    /** @type {Record<string, () => void>} */
    const keys =
        {"+": () => bed.steer(1.5), "=": () => bed.steer(1.5), "-": () => bed.steer(1 / 1.5), "Escape": letGo};
    canvas.addEventListener("keydown", event => {
        const arrow = arrows[event.key];
        const step = event.shiftKey ? 10 : 1;
        if (arrow && work.mayMove() && !event.ctrlKey)
            work.move(arrow[0] * step, arrow[1] * step);
        else if (arrow)
            bed.steer(1, undefined, {x: -40 * arrow[0], y: -40 * arrow[1]});
        else if (keys[event.key] && !event.ctrlKey)
            keys[event.key]();
        else
            return;
        event.preventDefault();
    });
}
