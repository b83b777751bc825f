// The server's JSON routes.

export class Unreachable extends Error {}

/**
 * Throws an Error with the server's own words.
 * @param {string} path
 * @param {RequestInit} [request]
 * @returns {Promise<any>}
 */
export async function get(path, request) {
    let response;
    try {
        response = await fetch(`${location.origin}/api/${path}`, request);
    } catch (_) {
        throw new Unreachable("The page could not reach its server.");
    }
    const answer = await response.json().catch(() => null);
    if (response.ok && !answer)
        throw new Unreachable("The server's answer broke off.");
    if (!response.ok)
        throw new Error(answer && answer.error ? answer.error.text : `The server answered ${response.status}.`);
    return answer;
}

/**
 * @param {string} path
 * @param {object | File} [body]
 */
export function post(path, body = {}) {
    const isFile = body instanceof File;
    return get(path, {
        method: "POST",
        headers: {"Content-Type": isFile ? "application/octet-stream" : "application/json"},
        body: isFile ? body : JSON.stringify(body),
    });
}

/** @param {string} name */
export function queuePath(name) {
    return `queues/${encodeURIComponent(name)}`;
}
