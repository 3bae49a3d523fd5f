// Builds elements. A string among the children becomes text, so no name can become markup.
/* oxlint-disable no-unused-vars */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, unknown>} properties
 * @param {(Node | string)[]} children
 */
function make(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {() => unknown} action
 * @param {Partial<HTMLButtonElement>} properties
 */
function button(label, action, properties = {}) {
  return make("button", { type: "button", onclick: action, ...properties }, label);
}

/**
 * @param {string} label for those who cannot see what it stands beside
 * @param {[value: string, text: string][]} options
 * @param {string} value
 * @param {(value: string) => unknown} change
 */
function menu(label, options, value, change) {
  const select = make("select", { ariaLabel: label }, ...options.map(([option, text]) => make("option", { value: option }, text)));
  select.value = value;
  select.onchange = () => change(select.value);
  return select;
}

/**
 * @param {string} selector
 * @param {string[] | null} texts
 */
function fillList(selector, texts) {
  element(selector).replaceChildren(...(texts ?? []).map((text) => make("li", {}, text)));
}

/** @param {string[]} labels */
function headings(labels) {
  return make("tr", {}, ...labels.map((label) => make("th", { scope: "col" }, label[0].toUpperCase() + label.slice(1))));
}

/** @param {(Node | string)[]} cells */
function row(cells) {
  return make("tr", {}, ...cells.map((cell) => make("td", { className: "name" }, cell)));
}

/**
 * Redraws, and gives the focus back to the control that has taken the place of the one that had it.
 * @param {() => void} draw
 */
function keepingFocus(draw) {
  const label = document.activeElement?.ariaLabel;
  draw();
  if (!label) return;
  for (const control of document.querySelectorAll("[aria-label]")) {
    if (control.ariaLabel === label && control instanceof HTMLElement) control.focus();
  }
}
