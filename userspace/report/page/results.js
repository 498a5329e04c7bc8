// SPDX-License-Identifier: GPL-2.0
// Lays out the points: a section for each case, with a curve for each target.
'use strict';

const points = JSON.parse(document.getElementById('points').textContent);

// The key of a point, the chart's title, its axis, and what to divide by.
const CHARTS = [
	['ops_per_sec', 'Throughput, in millions of operations a second', linearAxis, 1e6],
	['p50_ns', 'Median latency, in ns', logAxis, 1],
	['p99_ns', '99th percentile of latency, in ns', logAxis, 1],
	['p999_ns', '99.9th percentile of latency, in ns', logAxis, 1],
	['failed_swaps', 'Retries per 1,000 operations', linearAxis, 1e-3],
	['helps', 'Helps per 1,000 operations', linearAxis, 1e-3],
	['cycles', 'Cycles per operation', linearAxis, 1],
	['instructions', 'Instructions per operation', linearAxis, 1],
	['cache_misses', 'Cache misses per operation', linearAxis, 1],
];

function element(name, className, ...children) {
	const node = document.createElement(name);

	node.className = className;
	node.append(...children);
	return node;
}

function groupBy(items, keyOf) {
	const groups = new Map();

	for (const item of items)
		groups.set(keyOf(item), [...groups.get(keyOf(item)) ?? [], item]);
	return groups;
}

function describe({ backend, emulated, machine }) {
	return `${emulated ? 'EMULATED ' : ''}${machine.cpu}, ${machine.cpus} CPUs; Linux ${machine.kernel}, ` +
	       `preemption ${machine.preemption}, clocksource ${machine.clocksource}, ` +
	       `governor ${machine.governor}; ${backend} back end`;
}

const machines = [...new Set(points.map(describe))];
const nameOf = point => machines.length > 1 ? `${point.target} [${machines.indexOf(describe(point)) + 1}]` : point.target;
const names = [...new Set(points.map(nameOf))];

function figure(lines, [key, title, axis, unit]) {
	const series = [...lines].map(([name, own]) => ({
		name,
		colour: names.indexOf(name),
		marks: own.filter(point => point[key]).map(point => ({
			threads: point.threads,
			median: point[key].median / unit,
			low: point[key].low / unit,
			high: point[key].high / unit,
		})),
	}));

	if (!series.some(line => line.marks.length))
		return '';
	return element('figure', key, element('figcaption', '', title), curves(series, title, axis));
}

function shareBar({ shares }) {
	return element('div', 'shares', ...shares.map(({ cpu, share }) => {
		const part = element('span', '');

		part.style.flex = share;
		part.title = `CPU ${cpu}: ${(100 * share).toFixed(1)}%`;
		return part;
	}));
}

function row(point) {
	const { median, low, high, confidence } = point.ops_per_sec;
	const mega = value => (value / 1e6).toFixed(2);
	const cells = [
		point.threads, point.runs, mega(median), `${mega(low)} to ${mega(high)} (${Math.round(100 * confidence)}%)`,
		...['p50_ns', 'p99_ns', 'p999_ns', 'max_ns'].map(key => point[key] ? brief(point[key].median) : '-'),
		shareBar(point),
	];

	return element('tr', '', element('th', '', nameOf(point)), ...cells.map(cell => element('td', '', cell)),
		       element('td', point.verdict, point.verdict));
}

function section(title, own) {
	const lines = groupBy([...own].sort((a, b) => names.indexOf(nameOf(a)) - names.indexOf(nameOf(b)) || a.threads - b.threads), nameOf);
	const heads = ['Target', 'Threads', 'Runs', 'Mops/s', 'Interval', 'p50 ns', 'p99 ns', 'p99.9 ns', 'Max ns',
		       'Shares, least fair run', 'Verdict'];
	const key = name => element('span', '',
		shape('svg', {}, shape('line', { ...pen(names.indexOf(name)), x1: 0, x2: 28, y1: 7, y2: 7 })), name);

	return element('section', '',
		element('h2', '', own.some(point => point.emulated) ? `${title} (emulated)` : title),
		element('div', 'legend', ...[...lines.keys()].map(key)),
		element('div', 'charts', ...CHARTS.map(chart => figure(lines, chart))),
		element('div', 'scroll', element('table', '',
			element('thead', '', element('tr', '', ...heads.map(head => element('th', '', head)))),
			element('tbody', '', ...[...lines.values()].flat().map(row)))));
}

document.getElementById('machines').append(
	...machines.map((text, i) => element('div', '', machines.length > 1 ? `[${i + 1}] ${text}` : text)));
document.getElementById('warnings').append(
	...[...new Set(points.flatMap(point => point.warnings))].map(text => element('li', '', text)));
for (const [title, own] of groupBy(points, point => point.case))
	document.getElementById('cases').append(section(title, own));
