// What the report and the allocator's page both use.
"use strict";
/* oxlint-disable no-unused-vars */

/** @param {string} selector */
function element(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

/** @param {number} n */
function ordinal(n) {
  return n + ((Math.floor((n % 100) / 10) !== 1 && ["", "st", "nd", "rd"][n % 10]) || "th");
}

/**
 * Removes the differences that a search should overlook.
 * @param {string} text
 */
function plain(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
}
