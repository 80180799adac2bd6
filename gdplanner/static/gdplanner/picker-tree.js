// An attribute's values as a tree. It keeps no choice of its own: it shows and changes the two lists.

export const BRANCH = "\u200b"; // starts a branch's name: see forecasting/audience_field.py
const SHOWN_AT_ONCE = 100;

export const valueOf = (node) => (node.children ? BRANCH : "") + node.name;

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const button = (properties, ...children) => element("button", { type: "button", ...properties }, ...children);

export class PickerTree {
  constructor(nodes, include, exclude) {
    Object.assign(this, { include, exclude, lines: [] });
    this.element = element("div", { className: "picker-tree" }, element("ul"));
    this.fill(this.element.firstChild, nodes, []);
    this.element.addEventListener("keydown", (event) => this.move(event));
    for (const list of [include, exclude]) list.on("change", () => this.mark());
    if (nodes.length === 1) this.element.querySelector("[aria-expanded]")?.click();
  }

  // Lines are made only when their branch is opened, so a large tree costs nothing until then.
  fill(list, nodes, above) {
    list.append(...nodes.slice(0, SHOWN_AT_ONCE).map((node) => this.line(node, above)));
    const rest = nodes.slice(SHOWN_AT_ONCE);
    if (rest.length) {
      const more = element("li", {}, button({ className: "btn btn-link" }, `Show more (${rest.length})`));
      more.onclick = () => {
        this.fill(list, rest, above);
        more.nextSibling.querySelector("button:enabled")?.focus();
        more.remove();
      };
      list.append(more);
    }
    this.mark();
  }

  line(node, above) {
    const words = [
      element("span", {}, node.label ?? node.name),
      element("span", { className: "share" }, node.traffic),
    ];
    const opens = node.children?.length;
    const name = opens ? button({ ariaExpanded: "false" }, ...words) : element("div", {}, ...words);
    name.className = "tree-name";
    const toggle = (verb, list, other) =>
      button({ className: "btn", ariaLabel: `${verb} ${node.name}`, onclick: () => this.toggle(node, list, other) }, verb);
    const toggles = [toggle("Include", this.include, this.exclude), toggle("Exclude", this.exclude, this.include)];
    const line = element("div", { className: "tree-line" }, name, ...toggles);
    const item = element("li", {}, line);
    this.lines.push({ node, above, line, toggles });
    if (opens) {
      name.onclick = () => {
        const below = item.children[1] ?? item.appendChild(element("ul", { hidden: true }));
        if (!below.firstChild) this.fill(below, node.children, [...above, valueOf(node)]);
        below.hidden = !below.hidden;
        name.ariaExpanded = !below.hidden;
      };
    }
    return item;
  }

  toggle(node, list, other) {
    const value = valueOf(node);
    if (list.items.includes(value)) return list.removeItem(value);
    other.removeItem(value);
    list.addItem(value);
  }

  mark() {
    const [included, excluded] = [this.include, this.exclude].map((list) => new Set(list.items));
    for (const { node, above, line, toggles } of this.lines) {
      const path = [...above, valueOf(node)];
      const within = (picked) => path.some((value) => picked.has(value));
      line.dataset.state = within(excluded) ? "excluded" : within(included) ? "included" : "";
      toggles[0].ariaPressed = included.has(path.at(-1));
      toggles[1].ariaPressed = excluded.has(path.at(-1));
      // An exclusion wins, so nothing under one can be included.
      toggles[0].disabled = !included.has(path.at(-1)) && above.some((value) => excluded.has(value));
    }
  }

  // Up and down go to the same button on the next line, or to the nearest that it has.
  move(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const from = event.target.closest(".tree-line");
    if (!step || !from) return;
    event.preventDefault();
    const lines = [...this.element.querySelectorAll(".tree-line")].filter((line) => line.offsetParent);
    const to = lines[lines.indexOf(from) + step];
    const same = to?.children[[...from.children].indexOf(event.target)];
    (same?.matches("button:enabled") ? same : to?.querySelector("button:enabled"))?.focus();
  }
}
