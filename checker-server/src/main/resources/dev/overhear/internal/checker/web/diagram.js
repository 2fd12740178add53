// Draws a space-time diagram: a line for each node, a row for each event, an arrow for each message.

const ROW = 21;
const HEAD = 42;
const TIME_WIDTH = 84;
const CHAR = 7.3;
const MAX_COLUMNS = 24;

const isSend = event => event.kind.endsWith('sent');
const isReceive = event => event.kind.endsWith('received');

/** Adds what was missing and the deadline to the events, if they lie among them or these are the whole story. */
function rowsOf(events, scene, story) {
  const rows = events.map(event => ({event, at: event.index}));
  const inside = at => story || (events.length > 0 && at >= events[0].index && at <= events.at(-1).index + 1);
  if (scene && inside(scene.missingAt)) {
    rows.push(...scene.missing.map(event => ({event, at: scene.missingAt - 0.6, missing: true})));
    if (scene.deadline != null) rows.push({deadline: scene.deadline, at: scene.missingAt - 0.3});
  }
  return rows.sort((a, b) => a.at - b.at);
}

function toneOf(row, scene) {
  if (row.missing) return 'missing';
  const event = row.event;
  const part = scene?.parts[event.index];
  if (event.kind === 'fault') return 'fault';
  if (part) return part;
  return scene && event.index >= scene.pastFrom && !(event.clock <= scene.past[event.node]) ? 'dim' : '';
}

function columnsOf(rows, nodes, all) {
  const used = new Set(rows.flatMap(row => row.event ? [row.event.node, row.event.peer] : []).filter(name => name != null));
  const known = nodes.map(node => node.name);
  const shown = all && known.length <= MAX_COLUMNS ? known : known.filter(name => used.has(name));
  // Peers with no agent have an address for a name, and share one line.
  return [...used].some(name => !known.includes(name)) ? [...shown, null] : shown;
}

function arrow(x1, y1, x2, y2, tone) {
  const length = Math.hypot(x2 - x1, y2 - y1) || 1;
  const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
  const [x, y] = [x2 - 5 * dx, y2 - 5 * dy];
  return svg('g', {class: `arrow ${tone}`},
    svg('line', {x1, y1, x2: x - 6 * dx, y2: y - 6 * dy}),
    svg('path', {d: `M${x} ${y}l${-9 * dx + 3.5 * dy} ${-9 * dy - 3.5 * dx}l${-7 * dy} ${7 * dx}z`}));
}

/** A message whose other end is not among the rows gets a short arrow to or from its peer's line. */
function arrowsOf(rows, xOf, yOf, visible) {
  const sends = new Map();
  const open = new Map();
  const arrows = [];
  const add = (from, to, x1, x2, tone) => {
    if (visible(Math.floor(from), Math.ceil(to))) arrows.push(arrow(x1, yOf(from), x2, yOf(to), tone));
  };
  rows.forEach(({event, missing, tone}, i) => {
    if (!event || event.peer == null) return;
    const send = missing ? undefined : sends.get(event.pair);
    if (isSend(event)) {
      if (!missing) sends.set(event.pair, i);
      open.set(i, tone);
    } else if (event.kind === 'fault' && ['drop', 'crash'].includes(event.fields.action) && open.has(send)) {
      open.set(send, 'fault');
    } else if (isReceive(event)) {
      open.delete(send);
      const marked = send !== undefined && rows[send].tone === 'witness' && tone !== 'late';
      add(send ?? i - 0.5, i, xOf(event.peer), xOf(event.node), marked ? 'witness' : tone);
    }
  });
  for (const [i, tone] of open) {
    const [x1, x2] = [xOf(rows[i].event.node), xOf(rows[i].event.peer)];
    add(i, i + 0.5, x1, tone === 'fault' ? (x1 + x2) / 2 : x2, tone);
  }
  return arrows;
}

function labelOf({event, missing, tone}, scene) {
  if (missing) return `missing: ${event.text}`;
  if (tone !== 'late') return event.text;
  const after = scene.deadline != null ? `${duration(event.time - scene.deadline)} after the deadline` : 'too late';
  return `${after}: ${event.text}`;
}

function markerOf(event, x, y) {
  if (event.kind === 'fault') return svg('path', {class: 'dot', d: `M${x} ${y - 7}l7 7l-7 7l-7 -7z`});
  if (event.kind === 'started' || event.kind === 'stopped') return svg('rect', {class: 'dot', x: x - 7, y: y - 2, width: 14, height: 4});
  return svg('circle', {class: 'dot', cx: x, cy: y, r: event.kind.startsWith('link-') ? 2.5 : 4.5});
}

function headOf(columns, nodes, xOf, spacing, width) {
  const fit = text => text.length * CHAR > spacing ? `${text.slice(0, spacing / CHAR - 1)}…` : text;
  return svg('g', {}, svg('rect', {class: 'head', width, height: HEAD - 6}), columns.flatMap(name => [
    svg('text', {class: 'name', x: xOf(name), y: 13, 'text-anchor': 'middle'}, fit(name ?? 'others'), svg('title', {}, name ?? 'no agent')),
    svg('text', {class: 'role', x: xOf(name), y: 28, 'text-anchor': 'middle'}, fit(nodes.find(node => node.name === name)?.role ?? '')),
  ]));
}

/** Draws the rows from `top` on that fit the height. The others are there for their ends of arrows. */
function draw({rows, top, nodes, scene, originUs, selected, allNodes, size, onSelect}) {
  rows.forEach(row => row.tone = row.event && toneOf(row, scene));
  const shown = rows.slice(top, top + Math.ceil((size.height - HEAD) / ROW));
  const columns = columnsOf(allNodes ? shown : rows, nodes, allNodes);
  const longest = Math.max(0, ...shown.map(row => row.event ? labelOf(row, scene).length : 0));
  // Among all events the columns stay put while the user scrolls. A story gives its labels the room that they need.
  const room = allNodes ? size.width * 0.42 : Math.min(size.width * 0.42, size.width - TIME_WIDTH - CHAR * longest - 20);
  const spacing = clamp(room / Math.max(1, columns.length), allNodes ? 40 : 56, 130);
  const xOf = name => TIME_WIDTH + spacing * (0.5 + (columns.includes(name) ? columns.indexOf(name) : columns.length - 1));
  const yOf = i => HEAD + ROW * (i - top + 0.5);
  const labelX = TIME_WIDTH + spacing * columns.length + 10;
  const width = Math.max(size.width, labelX + CHAR * longest + 10);
  const time = (micros, y) => svg('text', {class: 'time', x: TIME_WIDTH - 8, y, 'text-anchor': 'end'},
    `${micros >= originUs ? '+' : ''}${duration(micros - originUs)}`);

  const drawn = shown.map((row, i) => {
    const y = yOf(top + i);
    if (!row.event) {
      return svg('g', {class: 'deadline'}, time(row.deadline, y),
        svg('line', {x1: TIME_WIDTH, x2: labelX - 8, y1: y, y2: y}), svg('text', {x: labelX, y}, 'deadline'));
    }
    const chosen = !row.missing && row.event.index === selected;
    return svg('g', {
      class: `event ${row.tone}`, role: 'option', id: chosen ? 'selected' : null, 'aria-selected': chosen,
      click: () => row.missing || onSelect(row.event),
    }, svg('rect', {class: 'band', y: y - ROW / 2, width, height: ROW - 1}), !row.missing && time(row.event.time, y),
    markerOf(row.event, xOf(row.event.node), y), svg('text', {class: 'label', x: labelX, y}, labelOf(row, scene)));
  });
  const bottom = top + shown.length;
  return svg('svg', {width, height: size.height, role: 'presentation'},
    columns.map(name => svg('line', {class: 'life', x1: xOf(name), x2: xOf(name), y1: 0, y2: yOf(bottom)})),
    drawn, arrowsOf(rows, xOf, yOf, (from, to) => to >= top && from < bottom), headOf(columns, nodes, xOf, spacing, width));
}
