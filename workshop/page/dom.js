// Making and finding elements. Text goes in only as text.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function make(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes))
        made.setAttribute(name, value);
    made.append(...children);
    return made;
}

/** @param {string} id */
export const element = id => /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} id */
export const button = id => /** @type {HTMLButtonElement} */ (element(id));
/** @param {string} id */
export const input = id => /** @type {HTMLInputElement} */ (element(id));
/** @param {string} id */
export const select = id => /** @type {HTMLSelectElement} */ (element(id));
/** @param {string} id */
export const fieldset = id => /** @type {HTMLFieldSetElement} */ (element(id));

/**
 * Leaves a text that is right alone, so that it stays selected and is not read aloud again.
 * @param {string | HTMLElement} target or its id
 * @param {string} text
 */
export function setText(target, text) {
    const found = typeof target === "string" ? element(target) : target;
    if (found.textContent !== text)
        found.textContent = text;
}

/**
 * Makes the children anew only if `source` is not what they were made from, and then keeps the focus.
 * @param {HTMLElement} parent
 * @param {unknown} source
 * @param {() => Node[]} children
 */
export function fill(parent, source, children) {
    const key = JSON.stringify(source);
    if (sources.get(parent) === key)
        return;
    sources.set(parent, key);
    const focused =
        document.activeElement && parent.contains(document.activeElement) ? document.activeElement.id : "";
    parent.replaceChildren(...children());
    if (focused && element(focused))
        element(focused).focus();
}

/** @type {WeakMap<HTMLElement, string>} */
const sources = new WeakMap();

/**
 * @param {HTMLSelectElement} list
 * @param {string[][]} choices each a value and its label
 * @param {string} chosen
 */
export function setChoices(list, choices, chosen) {
    fill(list, choices, () => choices.map(([value, label]) => make("option", {value}, label)));
    if (list.value !== chosen)
        list.value = chosen;
}

/**
 * @param {string} text empty to take the last away
 * @param {boolean} [bad]
 */
export function tell(text, bad = false) {
    setText("news-text", text);
    element("news").className = bad ? "banner error" : "banner";
    element("news").hidden = !text;
}

/** Takes away a complaint that has been dealt with, or was about another job. */
export function clearError() {
    if (element("news").classList.contains("error"))
        tell("");
}

/**
 * Runs something that the user asked for, and tells them if it fails.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
    try {
        await action();
    } catch (error) {
        tell(reason(error), true);
    }
}

/** @param {unknown} error */
export function reason(error) {
    return error instanceof Error ? error.message : String(error);
}
