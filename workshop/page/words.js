// Figures as people say them.

/**
 * @param {number} value
 * @param {number} [places]
 */
export function decimal(value, places = 1) {
    return String(Number(value.toFixed(places)));
}

/** @param {number} mm */
export function length(mm) {
    return mm < 10000 ? `${decimal(mm, mm < 10 ? 1 : 0)} mm` : `${decimal(mm / 1000)} m`;
}

/** @param {Bounds} box */
export function size(box) {
    return `${decimal(box[2] - box[0])} × ${decimal(box[3] - box[1])} mm`;
}

/** @param {number} seconds */
export function duration(seconds) {
    const whole = Math.ceil(seconds);
    const minutes = Math.floor(whole / 60);
    if (minutes >= 60)
        return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
    return minutes > 0 ? `${minutes} min ${whole % 60} s` : `${whole} s`;
}

/** @param {number} seconds */
export function clock(seconds) {
    const whole = Math.ceil(seconds);
    const parts = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60, whole % 60].slice(whole < 3600 ? 1 : 0);
    return parts.map((part, i) => String(part).padStart(i > 0 ? 2 : 1, "0")).join(":");
}

/** @param {Values} options */
export function spelt(options) {
    return Object.entries(options).map(([name, value]) => `${name}=${value}`).join(", ");
}
