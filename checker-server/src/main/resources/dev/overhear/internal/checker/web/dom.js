// Builds elements. Text only ever enters the page as text nodes.

const SVG = 'http://www.w3.org/2000/svg';

const byId = id => document.getElementById(id);

function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  element.append(...children.flat().filter(child => child != null && child !== false && child !== ''));
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);

const number = value => value.toLocaleString('en-US');
const count = (value, noun) => `${number(value)} ${noun}${value === 1 ? '' : 's'}`;
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

function duration(micros) {
  const size = Math.abs(micros);
  if (size < 1e3) return `${micros} µs`;
  return size < 1e6 ? `${+(micros / 1e3).toFixed(1)} ms` : `${+(micros / 1e6).toFixed(3)} s`;
}
