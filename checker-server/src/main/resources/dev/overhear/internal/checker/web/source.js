// Where the page's data comes from: the checker's routes, or the report's own file.

function servedSource() {
  const token = new URLSearchParams(location.search).get('token');
  async function get(route, query = {}) {
    const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, {headers: {Authorization: `Bearer ${token}`}});
    const body = await response.json();
    if (!response.ok) throw new Error(body.error ?? body.status);
    return body;
  }
  return {
    status: () => get('status'),
    events: query => get('events', query),
    violation: (property, index) => get('violation', {property, index}),
  };
}

function embeddedSource(data) {
  const among = (list, ...values) => !list || list.split(',').some(item => values.includes(item.trim()));
  function hasField(event, field) {
    const [name, ...value] = field.split('=');
    const found = event.values[name.trim()];
    return found !== undefined && (value.length === 0 || found === value.join('=').trim());
  }
  return {
    status: async () => data.status,
    violation: async (property, index) => data.violations[property][index],
    async events(query) {
      const all = data.events.filter(event => (query.links || !event.kind.startsWith('link-'))
        && among(query.node, event.node, event.role) && among(query.type, event.type, event.kind)
        && (!query.field || hasField(event, query.field)));
      const row = query.around === undefined ? undefined : all.filter(event => event.index < query.around).length;
      const from = clamp(row === undefined ? query.from : row - (query.count >> 1), 0, Math.max(0, all.length - query.count));
      return {total: all.length, from, row, events: all.slice(from, from + query.count)};
    },
  };
}
