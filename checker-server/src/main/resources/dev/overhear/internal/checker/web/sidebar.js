// Shows the verdicts, the faults and the nodes.

const MAX_NODE_ROWS = 500;

function latencyOf({bound, count: met, median, p99, max}) {
  return html('div', {class: 'soft latency'},
    html('meter', {max: bound, value: max, high: 0.8 * bound, optimum: 0, 'aria-label': 'The longest wait against its bound'}),
    met === 0 ? `no deadline met, bound ${duration(bound)}`
      : `median ${duration(median)} · p99 ${duration(p99)} · max ${duration(max)} · bound ${duration(bound)}`);
}

function propertyOf(property, chosen, onChoose) {
  const remarks = [...property.reasons, ...property.notes];
  const unlisted = property.violationCount - property.witnesses.length;
  return html('li', {},
    html('div', {class: 'title'}, html('strong', {}, property.name), html('span', {class: `badge ${property.verdict}`}, property.verdict)),
    html('div', {class: 'soft'}, [property.description, count(property.checks, 'check'),
      property.violationCount > 0 && count(property.violationCount, 'violation')].filter(Boolean).join(' · ')),
    property.latency && latencyOf(property.latency),
    html('div', {class: 'witnesses'}, property.witnesses.map((witness, index) => html('button', {
      type: 'button', id: `violation-${property.name}-${index}`,
      'aria-pressed': chosen?.property === property.name && chosen.index === index,
      click: () => onChoose(property.name, index),
    }, witness))),
    unlisted > 0 && html('div', {class: 'soft'}, `and ${number(unlisted)} more`),
    remarks.length > 0 && html('details', {class: 'soft'}, html('summary', {}, count(remarks.length, 'remark')), remarks.map(remark => html('p', {}, remark))));
}

function nodeRows(status) {
  const row = (tag, cells) => html('tr', {}, cells.map(cell => html(tag, {}, cell)));
  const lag = node => node.lag === undefined ? '' : node.silent ? 'silent' : duration(node.lag);
  return [row('th', ['node', 'role', 'events', 'lost', status.live ? 'lag' : '']),
    ...status.nodes.slice(0, MAX_NODE_ROWS).map(node => row('td', [node.name, node.role ?? '', number(node.events), number(node.lost), lag(node)]))];
}

/** Replaces a list only where it has changed, so that focus and scrolling survive each refresh. */
function update(parent, children) {
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (old?.querySelector('details[open]')) child.querySelector('details')?.setAttribute('open', '');
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) {
      const focused = old.contains(document.activeElement) && document.activeElement.id;
      const scrolled = old.querySelector('.witnesses')?.scrollTop;
      old.replaceWith(child);
      if (scrolled) child.querySelector('.witnesses').scrollTop = scrolled;
      if (focused) byId(focused)?.focus();
    }
  });
  [...parent.children].slice(children.length).forEach(extra => extra.remove());
}

function showStatus(status, chosen, onChoose) {
  const verdict = status.properties.length === 0 ? 'no properties' : status.verdict + (status.live ? ' so far' : '');
  if (byId('verdict').textContent !== verdict) byId('verdict').textContent = verdict;
  byId('verdict').className = `badge ${status.verdict}`;
  document.title = `Overhear: ${verdict}`;
  byId('summary').textContent = `${count(status.events, 'event')} from ${count(status.nodes.length, 'node')}`;
  byId('trouble').textContent = status.troubles.join('; ');
  update(byId('properties'), status.properties.toSorted((a, b) => (b.verdict === 'violated') - (a.verdict === 'violated'))
    .map(property => propertyOf(property, chosen, onChoose)));
  byId('fault-section').hidden = !status.faults;
  update(byId('faults'), (status.faults?.rules ?? []).map(rule => html('li', {}, html('code', {}, `${rule.id} ${rule.rule}`),
    html('div', {class: 'soft'}, `${rule.state} · ${count(rule.fired, 'fault')} · seed ${status.faults.seed}`))));
  update(byId('nodes'), nodeRows(status));
  update(byId('node-names'), status.nodes.slice(0, MAX_NODE_ROWS).map(node => html('option', {value: node.name})));
  update(byId('notes'), status.notes.map(note => html('li', {}, note)));
}
