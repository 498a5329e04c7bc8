// SPDX-License-Identifier: GPL-2.0
// A chart of medians and their intervals against the number of threads.
'use strict';

// Okabe and Ito's colours, which the colour-blind can tell apart. Dashes extend them.
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#8c8c8c'];
const DASHES = ['', '6 3', '2 3'];
const FRAME = { width: 380, height: 230, left: 46, right: 366, top: 10, bottom: 196 };

function shape(name, attributes, ...children) {
	const node = document.createElementNS('http://www.w3.org/2000/svg', name);

	Object.entries(attributes).forEach(([key, value]) => node.setAttribute(key, value));
	node.append(...children);
	return node;
}

function pen(index) {
	return {
		stroke: COLOURS[index % COLOURS.length],
		'stroke-dasharray': DASHES[Math.floor(index / COLOURS.length) % DASHES.length],
		'stroke-width': 2,
	};
}

function brief(value) {
	return new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 }).format(value);
}

function linearAxis(values) {
	const most = Math.max(...values) || 1;
	const unit = 10 ** Math.floor(Math.log10(most / 5));
	const step = unit * [1, 2, 5, 10].find(factor => most / (factor * unit) <= 5.001);
	const ticks = Array.from({ length: Math.ceil(most / step) + 1 }, (_, i) => i * step);

	return { ticks, place: value => value / ticks.at(-1) };
}

function logAxis(values) {
	const logs = values.map(value => Math.log10(Math.max(value, 1)));
	const low = Math.floor(Math.min(...logs)), high = Math.floor(Math.max(...logs)) + 1;

	return {
		ticks: Array.from({ length: high - low + 1 }, (_, i) => 10 ** (low + i)),
		place: value => (Math.log10(Math.max(value, 1)) - low) / (high - low),
	};
}

// series: [{ name, colour, marks: [{ threads, median, low, high }] }], with at least one mark.
function curves(series, title, makeAxis) {
	const marks = series.flatMap(line => line.marks);
	const counts = [...new Set(marks.map(mark => mark.threads))].sort((a, b) => a - b);
	const axis = makeAxis(marks.flatMap(mark => [mark.low, mark.high]));
	const span = Math.log2(counts.at(-1) / counts[0]);
	const x = threads => FRAME.left + 14 +
		(FRAME.right - FRAME.left - 28) * (span ? Math.log2(threads / counts[0]) / span : 0.5);
	const y = value => FRAME.bottom - (FRAME.bottom - FRAME.top) * axis.place(value);
	const chart = shape('svg', { viewBox: `0 0 ${FRAME.width} ${FRAME.height}`, role: 'img', 'aria-label': title });
	let labelled = -Infinity;

	for (const tick of axis.ticks)
		chart.append(shape('line', { class: 'grid', x1: FRAME.left, x2: FRAME.right, y1: y(tick), y2: y(tick) }),
			     shape('text', { x: FRAME.left - 6, y: y(tick) + 4, 'text-anchor': 'end' }, brief(tick)));
	for (const count of counts) {
		if (x(count) - labelled < 18)
			continue;
		labelled = x(count);
		chart.append(shape('text', { x: labelled, y: FRAME.bottom + 15, 'text-anchor': 'middle' }, count));
	}
	chart.append(shape('text', { x: (FRAME.left + FRAME.right) / 2, y: FRAME.height - 4, 'text-anchor': 'middle' }, 'threads'));

	for (const { name, colour, marks: own } of series) {
		const { stroke } = pen(colour);

		chart.append(shape('polyline', {
			...pen(colour), fill: 'none', points: own.map(mark => `${x(mark.threads)},${y(mark.median)}`).join(' '),
		}));
		for (const { threads, median, low, high } of own)
			chart.append(shape('g', { class: 'mark', stroke, fill: stroke },
				shape('title', {}, `${name}, ${threads} threads: ${brief(median)} (${brief(low)} to ${brief(high)})`),
				shape('path', { d: `M${x(threads) - 4},${y(low)}h8m-4,0V${y(high)}m-4,0h8`, fill: 'none' }),
				shape('circle', { cx: x(threads), cy: y(median), r: 3 })));
	}
	return chart;
}
