// The filter by sensor, variable, kind and status: what it lets through, and its controls.

/** @import { Incident } from "./types.js" */
/** @import { Choice } from "./choice.js" */
import { amend } from "./choice.js";
import { byId, changed } from "./dom.js";
import { nameIn } from "./sentences.js";
import { variableOf } from "./variables.js";
import { kindName } from "./words.js";

const FIELDS = /** @type {const} */ (["find", "variable", "kind", "status"]);

export class Filter {
  #text;

  /** @param {Choice} choice */
  constructor({ find, variable, kind, status }) {
    this.choice = { find, variable, kind, status };
    this.#text = find?.trim().toLowerCase() ?? "";
  }

  get isSet() {
    return Object.values(this.choice).some(Boolean);
  }

  /**
   * @param {string} id
   * @param {string} name
   */
  #passesSensor(id, name) {
    const { variable } = this.choice;
    return (
      (!variable || variableOf(id) === variable) &&
      [id, name].some((text) => text.toLowerCase().includes(this.#text))
    );
  }

  /**
   * The sensors of an incident that pass. Only those that still need attention are firing.
   * @param {Incident} incident
   */
  sensorsOf(incident) {
    const { kind, status } = this.choice;
    if (kind && incident.kind !== kind) return [];
    const troubled = new Set(incident.troubled);
    const ended = incident.resolved !== null;
    /** @type {Record<string, (id: string) => boolean>} */
    const tests = {
      open: (id) => troubled.has(id),
      firing: (id) => troubled.has(id) && !ended,
      resolved: () => ended,
    };
    return incident.sensors.filter(
      ({ id }) =>
        (!status || (Object.hasOwn(tests, status) && tests[status](id))) &&
        this.#passesSensor(id, nameIn(incident, id)),
    );
  }

  /** @param {Incident} incident */
  passes(incident) {
    return !this.isSet || this.sensorsOf(incident).length > 0;
  }

  /**
   * A test of sensors. With a kind or a status, a sensor must pass in an incident.
   * @param {Incident[]} incidents
   * @param {(id: string) => string} nameOf
   * @returns {(id: string) => boolean}
   */
  sensorTest(incidents, nameOf) {
    if (!this.choice.kind && !this.choice.status) return (id) => this.#passesSensor(id, nameOf(id));
    const named = new Set(incidents.flatMap((one) => this.sensorsOf(one).map(({ id }) => id)));
    return (id) => named.has(id);
  }
}

export class FilterBar {
  constructor() {
    for (const field of FIELDS) {
      control(field).addEventListener(field === "find" ? "input" : "change", () =>
        amend({ [field]: control(field).value || undefined }),
      );
    }
    byId("clear-filter").addEventListener("click", () => {
      control("find").focus();
      amend(Object.fromEntries(FIELDS.map((field) => [field, undefined])));
    });
  }

  /**
   * @param {Filter} filter
   * @param {Incident[]} incidents
   * @param {string[]} variables
   */
  show({ choice, isSet }, incidents, variables) {
    const kinds = incidents.map(({ kind }) => kind);
    showOptions("variable", "Any variable", [choice.variable, ...variables], String);
    showOptions("kind", "Any kind", [choice.kind, ...kinds], kindName);
    control("variable").hidden = variables.length < 2 && !choice.variable;
    byId("clear-filter").hidden = !isSet;
  }

  /**
   * Sets the controls at once, since a view that loads late would undo what was typed meanwhile.
   * @param {Choice} choice
   */
  showChoice(choice) {
    for (const field of FIELDS) {
      if (control(field).value !== (choice[field] ?? ""))
        control(field).value = choice[field] ?? "";
    }
  }
}

/** @param {string} field */
function control(field) {
  return /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(`filter-${field}`));
}

/**
 * @param {string} field
 * @param {string} any
 * @param {(string | undefined)[]} values
 * @param {(value: string) => string} label
 */
function showOptions(field, any, values, label) {
  const sorted = d3.sort(new Set(values.flatMap((value) => value || [])), label);
  if (!changed(control(field), sorted)) return;
  const options = sorted.map((value) => new Option(label(value), value));
  control(field).replaceChildren(new Option(any, ""), ...options);
}
