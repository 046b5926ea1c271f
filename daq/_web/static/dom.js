// Building the page. Text only ever enters it as text nodes, so nothing that a user wrote can become markup.

/** h("a.button", {href}, "Open"). `key` names a child that may move; `on…` entries are handlers. */
export function h(what, ...children) {
  const [tag, ...classes] = what.split(".");
  const element = document.createElement(tag);
  if (classes.length) element.className = classes.join(" ");
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  element.handlers = {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = element.handlers[name] = value;
    else if (name === "key") element.key = value;
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

export function fill(parent, ...children) {
  parent.replaceChildren(...present(children));
}

/** Like `fill`, but changes only what differs, so that focus, selection and scrolling survive each refresh. */
export function refresh(parent, ...children) {
  const focused = document.activeElement;
  reconcile(parent, present(children).map((child) => (child instanceof Node ? child : new Text(child))));
  if (focused?.isConnected && focused !== document.activeElement) focused.focus({ preventScroll: true });
}

function reconcile(parent, wanted) {
  const keyed = new Map([...parent.childNodes].filter((node) => node.key).map((node) => [node.key, node]));
  const plain = [...parent.childNodes].filter((node) => !node.key);
  const nodes = wanted.map((fresh) => {
    const old = fresh.key ? keyed.get(fresh.key) : plain.shift();
    return old?.nodeName === fresh.nodeName ? copy(old, fresh) : fresh;
  });
  const kept = new Set(nodes);
  for (const node of [...parent.childNodes]) if (!kept.has(node)) node.remove();
  let place = parent.firstChild;
  for (const node of nodes) {
    if (node === place) place = place.nextSibling;
    else parent.insertBefore(node, place);
  }
}

function copy(old, fresh) {
  if (old instanceof Text) {
    if (old.data !== fresh.data) old.data = fresh.data;
    return old;
  }
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  for (const name in { ...old.handlers, ...fresh.handlers }) old[name] = fresh.handlers[name] ?? null;
  old.handlers = fresh.handlers;
  reconcile(old, [...fresh.childNodes]);
  return old;
}

/** A table that scrolls by itself where it is too wide. `numbers` are the columns to set flush right. */
export function table(label, titles, rows, numbers = []) {
  const cell = (tag, content, column) => h(numbers.includes(column) ? `${tag}.number` : tag, [content]);
  return h(
    "div.scroll",
    { tabindex: 0, role: "region", "aria-label": label },
    h(
      "table",
      h("thead", h("tr", titles.map((title, column) => cell("th", title, column)))),
      h("tbody", rows.map((row) => h("tr", row.map((content, column) => cell("td", content, column))))),
    ),
  );
}

/** Stays focusable while it cannot be used, so that a keyboard does not lose its place. */
export function button(label, press, { usable = true, look = "plain", name } = {}) {
  const attributes = { type: "button", "aria-disabled": !usable && "true", "aria-label": name };
  return h(`button.${look}`, { ...attributes, onclick: () => usable && press() }, label);
}

let toastTimer;

export function say(message, failed = false) {
  const toast = document.getElementById("toast");
  fill(toast, h(failed ? "p.failed" : "p", failed ? "Not done: " : "", message));
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => fill(toast), failed ? 15000 : 5000);
}

/** Resolves to whether the person agreed. Enter alone, or Escape, does not. */
export function ask(question, consequence, agreement) {
  const choices = h(
    "form.buttons",
    { method: "dialog" },
    h("button.plain", { value: "no", autofocus: true }, "Cancel"),
    h("button.danger", { value: "yes" }, agreement),
  );
  const dialog = h("dialog", { "aria-label": question }, h("h2", question), h("p", consequence), choices);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
  });
}
