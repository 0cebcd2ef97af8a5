// A form that reads its fields as one types, keeps them in the URL, and shows results or errors.
//
// A field has a name, a label, and `options` or the `kind` of number that it takes. It may be
// `optional`, and apply only `when` a function of the values says so.
function mountCalculator({ groups, presets, check, results }) {
  const { html } = View, fields = Object.values(groups).flat();
  const output = html("div", { class: "results" });
  const status = html("p", { class: "status", role: "status" });
  const options = (choices) => Object.entries(choices).map(([value, text]) => html("option", { value }, text));
  const titles = Object.fromEntries(Object.entries(presets).map(([name, { title }]) => [name, title]));
  const preset = html("select", { id: "field-preset" }, ...options({ "": "Your own inputs", ...titles }));

  for (const field of fields) {
    const attributes = { id: `field-${field.name}`, "aria-describedby": `error-${field.name}` };
    field.control = field.options
      ? html("select", attributes, ...options(field.options))
      : html("input", { ...attributes, type: "text", autocomplete: "off", placeholder: field.optional ? "optional" : "" });
    field.message = html("span", { id: `error-${field.name}`, class: "problem" });
    field.row = html("div", { class: "field" }, html("label", { for: attributes.id }, field.label), field.control, field.message);
  }

  function read(field, values) {
    const text = field.control.value;
    if (field.options) return text ? { value: text } : { error: "The link holds an unknown choice. Pick one." };
    if (field.optional && !text.trim()) return { value: null };
    return Entry.read(text, typeof field.kind === "function" ? field.kind(values) : field.kind, field.most);
  }

  function update() {
    const values = {}, errors = {};
    for (const field of fields) {
      field.row.hidden = field.when ? !field.when(values) : false;
      if (field.row.hidden) continue;
      const { value, error } = read(field, values);
      // A faulty entry counts as filled in, so that the fields depending on it stay in view.
      values[field.name] = error ? NaN : value;
      if (error) errors[field.name] = error;
    }
    if (!Object.keys(errors).length) Object.assign(errors, check(values));
    for (const { name, control, message } of fields) {
      message.textContent = errors[name] ?? "";
      control.setAttribute("aria-invalid", name in errors);
    }
    const faulty = fields.filter(({ name }) => name in errors).map(({ label }) => label);
    status.textContent = faulty.length ? `No result yet. Check: ${faulty.join("; ")}.` : "";
    output.replaceChildren();
    if (!faulty.length) output.append(...results(values));
  }

  function remember() {
    const used = fields.filter(({ row, control }) => !row.hidden && control.value);
    const inputs = used.map(({ name, control }) => [name, control.value]);
    history.replaceState(null, "", `?${new URLSearchParams(preset.value ? { preset: preset.value } : inputs)}`);
  }

  function fill(entries) {
    for (const { name, control, options } of fields) control.value = entries[name] ?? Object.keys(options ?? {})[0] ?? "";
    update();
  }

  const form = html(
    "form",
    {},
    html("div", { class: "field preset" }, html("label", { for: preset.id }, "Example from the book"), preset),
    ...Object.entries(groups).map(([title, own]) => html("fieldset", {}, html("legend", {}, title), ...own.map(({ row }) => row))),
  );
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target }) => {
    if (target !== preset) preset.value = "";
    if (preset.value) fill(presets[preset.value]);
    else update();
    remember();
  });
  document.getElementById("calculator").replaceChildren(form, html("div", { class: "answer" }, status, output));

  const linked = Object.fromEntries(new URLSearchParams(location.search));
  const own = fields.some(({ name }) => name in linked);
  const named = Object.hasOwn(presets, linked.preset) ? linked.preset : own ? "" : Object.keys(presets)[0];
  preset.value = own ? "" : named;
  fill({ ...presets[named], ...linked });
}
