// Keeps up with the server's state. The pages in one browser take it from whichever of them asked last.
import {get, Unreachable} from "./api.js";
import {reason} from "./dom.js";

/** A browser has six connections for all its tabs, so the page asks often and keeps none open. */
const POLL_MS = 300;
/** No state is vouched for after this long without news. */
const SILENCE_MS = 2500;
/** The server says so if CUPS takes longer. */
const PATIENCE_S = 2;
/** A request that has been lost on its way must not keep the page from asking again. */
const GIVE_UP_MS = 5000;

async function fetchState() {
    const request = new AbortController();
    const timer = setTimeout(() => request.abort(), GIVE_UP_MS);
    try {
        return await get(`state?patience=${PATIENCE_S}`, {signal: request.signal});
    } finally {
        clearTimeout(timer);
    }
}

/** Tells when a question has gone unanswered for too long. */
class Watch {
    /** @param {() => void} expired */
    constructor(expired) {
        this.expired = expired;
        this.timer = 0;
        this.heardAt = -Infinity;
    }

    asked() {
        // The page may have been slow to ask, which is no fault of the server's.
        if (!this.timer)
            this.wait(SILENCE_MS - Math.min(performance.now() - this.heardAt, 2.5 * POLL_MS), true);
    }

    heard() {
        clearTimeout(this.timer);
        Object.assign(this, {timer: 0, heardAt: performance.now()});
    }

    /**
     * @param {number} ms
     * @param {boolean} lenient
     */
    wait(ms, lenient) {
        const due = performance.now() + ms;
        // If the page itself was held up, the answer may be waiting for it.
        this.timer = setTimeout(
            () => (lenient && performance.now() - due > POLL_MS / 2 ? this.wait(POLL_MS, false) : this.expired()),
            ms);
    }
}

/**
 * @param {(state: State, asOf: number) => void} heard `asOf` is the earliest that the server can have looked
 * @param {(why: string) => void} lost has the server's own words, if it gave any
 */
export function followState(heard, lost) {
    const others = new BroadcastChannel("state");
    const watch = new Watch(() => lost(""));
    let timer = 0;
    let asking = false;
    const askIn = (/** @type {number} */ polls) => {
        clearTimeout(timer);
        timer = setTimeout(ask, polls * POLL_MS * (document.hidden ? 10 : 1));
    };
    const hear = (/** @type {{state: State, asked: number}} */ news) => {
        watch.heard();
        // Pages share only the wall clock. The server may answer from a look that it took a moment before.
        heard(news.state, performance.now() - Math.max(0, Date.now() - news.asked) - POLL_MS);
    };

    // Another page may have had an answer meanwhile.
    const fail = (/** @type {unknown} */ error) =>
        watch.timer && lost(error instanceof Unreachable ? "" : reason(error));

    function ask() {
        watch.asked();
        if (asking)
            return;
        asking = true;
        const asked = Date.now();
        const share = (/** @type {State} */ state) => {
            others.postMessage({asked, state});
            hear({asked, state});
        };
        fetchState().then(share, fail).finally(() => {
            asking = false;
            askIn(1);
        });
    }

    others.onmessage = ({data}) => {
        // If the one that asks falls silent, chance picks the next.
        askIn(1.5 + Math.random());
        hear(data);
    };
    document.addEventListener("visibilitychange", () => askIn(0));
    ask();
}
