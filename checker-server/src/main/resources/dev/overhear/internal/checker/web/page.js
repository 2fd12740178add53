// The page's state, and what the user can do to it. Only a window of the trace is ever loaded.

const WINDOW = 600;
const MARGIN = 100;
const POLL_MILLIS = 1000;

const embedded = JSON.parse(byId('data').textContent);
const source = embedded ? embeddedSource(embedded) : servedSource();
const view = {
  status: null,
  chosen: null,
  scene: null,
  story: false,
  loaded: {total: 0, from: 0, events: []},
  // The first row that shows: of the story, or of all events that pass the filter.
  top: 0,
  following: false,
  selected: null,
  loading: false,
  asked: 0,
};

const visibleRows = () => Math.max(1, Math.floor((byId('diagram').clientHeight - HEAD) / ROW));
const extraRows = () => view.scene ? view.scene.missing.length + 1 : 0;
const lastTop = () => Math.max(0, (view.story ? view.scene.story.length : view.loaded.total) + extraRows() - visibleRows());
const shownEvents = () => view.story ? view.scene.story : view.loaded.events;
const firstRow = () => view.story ? 0 : view.loaded.from;

function filter() {
  return Object.fromEntries([...new FormData(byId('filter'))].filter(([, value]) => value.trim() !== ''));
}

function render() {
  const box = byId('diagram');
  const {scene, story} = view;
  const rows = rowsOf(shownEvents(), scene, story);
  box.replaceChildren(draw({
    rows, scene, top: clamp(view.top - firstRow(), 0, rows.length), nodes: view.status.nodes,
    originUs: scene?.origin ?? view.status.start, selected: view.selected?.index, allNodes: !story && !filter().node,
    size: {width: box.clientWidth, height: box.clientHeight}, onSelect: select,
  }));
  box.setAttribute('aria-activedescendant', 'selected');
  Object.assign(byId('position'), {max: lastTop(), value: view.top, disabled: lastTop() === 0});
  byId('count').textContent = story ? count(scene.story.length, 'key event') : count(view.loaded.total, 'event');
  byId('story').setAttribute('aria-pressed', story);
  byId('all').setAttribute('aria-pressed', !story);
}

/** Loads a window around the top row, or around an event. An answer that a later question has overtaken is dropped. */
async function load(around) {
  const asked = ++view.asked;
  view.loading = true;
  try {
    const from = view.following ? Number.MAX_SAFE_INTEGER : Math.max(0, view.top - (WINDOW >> 1));
    const loaded = await source.events({...filter(), count: WINDOW, ...(around === undefined ? {from} : {around})});
    if (asked !== view.asked || view.story) return;
    view.loaded = loaded;
    view.top = clamp(view.following ? Infinity : around === undefined ? view.top : loaded.row - (visibleRows() >> 1), 0, lastTop());
  } finally {
    if (asked === view.asked) view.loading = false;
  }
  if (isLoaded(0)) render();
  else await load();
}

function isLoaded(margin) {
  const {from, events, total} = view.loaded;
  return view.story || (from <= Math.max(0, view.top - margin) && from + events.length >= Math.min(total, view.top + visibleRows() + margin));
}

async function scrollTo(top) {
  view.top = clamp(Math.round(top), 0, lastTop());
  view.following = view.status.live && !view.scene && view.top === lastTop();
  if (isLoaded(0)) render();
  if (!isLoaded(MARGIN) && !view.loading) await load();
}

function select(event) {
  view.selected = event;
  view.following = false;
  const about = ['channel', 'message', 'seq', 'clock', 'stamped', 'undecoded'].filter(key => event?.[key] != null).map(key => `${key} ${event[key]}`);
  byId('details').textContent = event ? [event.text, about.join(' · '), ...Object.entries(event.values).map(([name, value]) => `  ${name}: ${value}`)].join('\n') : '';
  render();
}

async function moveSelection(step) {
  const at = shownEvents().findIndex(event => event.index === view.selected?.index);
  const total = view.story ? shownEvents().length : view.loaded.total;
  const row = clamp(at < 0 && Number.isFinite(step) ? view.top : firstRow() + at + step, 0, total - 1);
  const reveal = () => scrollTo(clamp(view.top, row + extraRows() - visibleRows() + 1, row));
  await reveal();
  select(shownEvents()[row - firstRow()] ?? null);
  // The details have taken some of the diagram's room.
  await reveal();
}

async function setMode(story) {
  view.story = story;
  view.following = false;
  if (!story) return load(view.scene?.anchor ?? view.selected?.index ?? 0);
  return scrollTo(view.scene.story.findIndex(event => event.index >= view.scene.missingAt - 1) + extraRows() + 4 - visibleRows());
}

/** Names the codes that the witness's events have, where the spec has a name for them. */
function constantsIn(scene) {
  const values = scene.story.filter(event => scene.parts[event.index] === 'witness').concat(scene.missing).flatMap(event => Object.values(event.values));
  const named = view.status.constants.filter(([, value]) => values.includes(value));
  return named.length === 0 ? '' : `The spec has ${named.map(pair => pair.join(' = ')).join(', ')}.`;
}

async function choose(property, index) {
  const chosen = view.chosen = property === null ? null : {property, index};
  const scene = chosen && await source.violation(property, index);
  if (chosen !== view.chosen) return;
  view.scene = scene;
  view.story = false;
  byId('violation').hidden = byId('modes').hidden = !scene;
  if (scene) {
    const {description} = view.status.properties.find(other => other.name === property);
    byId('violation-title').textContent = `${property} is violated${description ? `: ${description}` : ''}`;
    byId('violation-message').textContent = scene.message;
    byId('violation-constants').textContent = constantsIn(scene);
  }
  showStatus(view.status, chosen, choose);
  await setMode(Boolean(scene));
}

function chooseNext(step) {
  const all = view.status.properties.flatMap(property => property.witnesses.map((_, index) => [property.name, index]));
  const at = all.findIndex(([property, index]) => property === view.chosen?.property && index === view.chosen.index);
  return all.length > 0 && choose(...all.at(at < 0 ? Math.min(0, step) : (at + step) % all.length));
}

const DIAGRAM_KEYS = {
  ArrowDown: () => moveSelection(1),
  ArrowUp: () => moveSelection(-1),
  PageDown: () => moveSelection(visibleRows() - 1),
  PageUp: () => moveSelection(1 - visibleRows()),
  Home: () => moveSelection(-Infinity),
  End: () => moveSelection(Infinity),
};

const PAGE_KEYS = {
  n: () => chooseNext(1),
  p: () => chooseNext(-1),
  s: () => view.scene && setMode(!view.story),
  '/': () => byId('filter').elements.node.focus(),
  Escape: () => view.selected ? select(null) : choose(null),
};

function onKey(event) {
  const typing = event.target.matches('input[size]');
  const inDiagram = event.target === byId('diagram') || event.target === document.body;
  const action = typing ? event.key === 'Escape' && (() => byId('diagram').focus()) : PAGE_KEYS[event.key] ?? (inDiagram && DIAGRAM_KEYS[event.key]);
  if (action && !event.ctrlKey && !event.metaKey && !event.altKey) {
    event.preventDefault();
    action();
  }
}

function toggleTheme() {
  const root = document.documentElement;
  const dark = root.className ? root.className === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  root.className = dark ? 'light' : 'dark';
}

function listen() {
  document.addEventListener('keydown', onKey);
  byId('theme').addEventListener('click', toggleTheme);
  byId('story').addEventListener('click', () => setMode(true));
  byId('all').addEventListener('click', () => setMode(false));
  byId('filter').addEventListener('submit', event => event.preventDefault());
  byId('filter').addEventListener('input', () => view.following ? load() : setMode(false));
  byId('position').addEventListener('input', event => scrollTo(Number(event.target.value)));
  byId('diagram').addEventListener('wheel', event => {
    const rows = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY / ROW : event.deltaY;
    scrollTo(view.top + Math.sign(rows) * Math.ceil(Math.abs(rows)));
  }, {passive: true});
  new ResizeObserver(render).observe(byId('diagram'));
}

async function refresh() {
  try {
    const first = view.status === null;
    view.status = await source.status();
    showStatus(view.status, view.chosen, choose);
    if (first) {
      listen();
      view.following = view.status.live;
      await (chooseNext(1) || load());
    } else if (!view.story && !view.loading) {
      await load();
    }
  } catch (error) {
    byId('trouble').textContent = `The checker does not answer: ${error.message}`;
  }
  if (view.status === null || view.status.live) setTimeout(refresh, POLL_MILLIS);
}

byId('plain').hidden = true;
byId('app').hidden = false;
window.addEventListener('unhandledrejection', event => byId('trouble').textContent = `The checker does not answer: ${event.reason.message}`);
refresh();
