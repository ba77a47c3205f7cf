// Messages are worded for a job file and a command line. On the page, an input and a choice go by their labels.

import { bearingFields, design } from "./design.js";
import { words } from "./words.js";

// A file name such as "bore_mm.step" is no key, and nor is a part's name, which stands in quotes.
const NAME = /(?<![\w./\\'-])[a-z]+(?:_[a-z0-9]+)+(?![\w-]|\.\w)/g;
// A key of one word, such as "position", is also a plain word. It is a key where it opens a refusal of its value.
const OPENING_KEY = /(?<=^|: )[a-z]+(?= is | has | = )/;
// Where in the job the value stands, which the page shows by where the message is.
const PLACE = /^(?:values|settings): |\[\[bearing\]\] \d+(?: \((.*?)\))?: |Value error, /g;

/** Returns the text with each key, such as radial_load_n, and each choice, such as fine_ground, by its label. */
export function withLabels(text) {
  const fields = [...bearingFields(), ...(design.form?.settings ?? [])];
  const inputs = new Map(fields.map((field) => [field.key, `‘${field.label}’`]));
  const choices = fields.flatMap((field) => field.options ?? []).map((option) => [option.value, option.label]);
  const names = new Map([...choices, ...inputs, ["shaft_seat", words.shaft], ["housing_seat", words.housing]]);
  return text
    .replace(PLACE, (_, bearing) => (bearing ? `${bearing}: ` : ""))
    .replace(OPENING_KEY, (key) => inputs.get(key) ?? key)
    .replace(NAME, (name) => names.get(name) ?? name)
    .replaceAll("--replace", inputs.get("replace") ?? "--replace");
}
