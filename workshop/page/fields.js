// One control for each option, made from the option table.
import {make} from "./dom.js";

/** @typedef {{element: HTMLElement, show: (view: View) => void}} Field */

/**
 * @param {Option} option
 * @param {(changes: Changes) => void} change
 * @param {boolean} [brief] shows values in place of their labels
 * @returns {Field}
 */
export function fieldFor(option, change, brief = false) {
    const isFlag = option.choices.join() === "True,False";
    const isList = !isFlag && option.min === undefined && !option.text;
    const attributes = {"aria-label": option.label, "title": `${option.name}: ${option.help}`, "name": option.name};
    const control =
        isList ? make("select", attributes,
                      ...option.choices.map((value, i) =>
                                                make("option", {value}, brief ? value : option.choice_labels[i])))
               : make("input", isFlag ? {...attributes, type: "checkbox"} : {
                     ...attributes,
                     autocomplete: "off",
                     inputmode: Number(option.min) >= 0 ? "decimal" : "text"
                 });
    const box = isFlag && control instanceof HTMLInputElement ? control : null;
    /** Text that is being typed is not replaced. */
    let typing = false;
    let limit = Infinity;
    control.oninput = () => (typing = !isFlag && !isList);
    control.onblur = () => (typing = false);
    control.onchange = () => {
        typing = false;
        const tooMuch = parseFloat(control.value.replace(",", ".")) > limit;
        control.setCustomValidity(tooMuch ? `The administrator has limited the power to ${limit} %.` : "");
        if (tooMuch)
            control.reportValidity();
        // An empty field goes back to the material's value, or the queue's.
        change(tooMuch ? {}
                       : {[option.name]: box ? (box.checked ? "True" : "False") : control.value.trim() || null});
    };
    return {
        element: control,
        show(view) {
            limit = option.name.endsWith("Power") && view.values.PowerLimit !== "100"
                        ? Number(view.values.PowerLimit)
                        : Infinity;
            control.classList.toggle("own", option.name in view.options);
            if (box)
                box.checked = view.values[option.name] === "True";
            else if (!typing)
                control.value = view.values[option.name];
        },
    };
}
