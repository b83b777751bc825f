// Keeps up with the server's state. The pages in one browser take it from whichever of them asked last.
import {get} from "./api.js";

/** A browser has six connections for all its tabs, so the page asks often and keeps none open. */
const POLL_MS = 300;

/**
 * @param {(state: State, asOf: number) => void} heard `asOf` is the earliest that the server can have looked
 * @param {(error: unknown) => void} failed
 */
export function followState(heard, failed) {
    const others = new BroadcastChannel("state");
    let timer = 0;
    const askIn = (/** @type {number} */ polls) => {
        clearTimeout(timer);
        timer = setTimeout(ask, polls * POLL_MS * (document.hidden ? 10 : 1));
    };
    // Pages share only the wall clock. The server may answer from a look that it took a moment before.
    const hear = (/** @type {{state: State, asked: number}} */ news) =>
        heard(news.state, performance.now() - Math.max(0, Date.now() - news.asked) - POLL_MS);

    async function ask() {
        try {
            const asked = Date.now();
            const news = {asked, state: await get("state")};
            others.postMessage(news);
            hear(news);
        } catch (error) {
            failed(error);
        }
        askIn(1);
    }

    others.onmessage = ({data}) => {
        // If the one that asks falls silent, chance picks the next.
        askIn(1.5 + Math.random());
        hear(data);
    };
    document.addEventListener("visibilitychange", () => askIn(0));
    ask();
}
