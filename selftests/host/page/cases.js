// SPDX-License-Identifier: GPL-2.0
// What the page shows, and what it does for mouse and keyboard. Reports as KTAP.
'use strict';

const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { Browser } = require('./browser');

const tool = path.resolve(process.env.LFBENCH);
const tmp = fs.mkdtempSync(path.join(os.tmpdir(), 'lfbench-page-'));
const page = path.join(tmp, 'page.html');
const browser = new Browser(path.join(tmp, 'profile'));

const isRed = ({ rgb: [red, green, blue] }) => red > 2 * green && red > 2 * blue;
const isGreen = ({ rgb: [red, green, blue] }) => green > red + 20 && green > blue + 20;
const texts = async () => (await browser.drawn()).map(({ text }) => text);
const shows = async (selector, pattern) => assert.match(await browser.text(selector), pattern);

// Opens the report on the stored results, as changed by edit.
async function report(edit) {
	const runs = fs.readFileSync(path.join(__dirname, '../data/results-1.jsonl'), 'utf8').trim().split('\n');
	const input = edit(runs.map(run => JSON.parse(run))).map(run => `${JSON.stringify(run)}\n`).join('');

	assert.equal(spawnSync(tool, ['report', '-', '--output', page], { input }).status, 0);
	await browser.open(page);
}

// Six runs of each target on each count of threads. rate() gives millions, and the runs spread by 2.5%.
function sweep(targets, counts, rate, more = () => ({})) {
	return report(([stored]) => targets.flatMap((target, index) => counts.flatMap(threads => [0, 1, 2, 3, 4, 5].map(run => {
		const effective = 1e6 * rate(index, threads) * (0.9875 + run / 200);
		const p50 = Math.round(30 + 1e9 * threads / effective);

		return {
			...stored, target, threads, run, ops: 1000 * threads, warnings: [],
			ops_per_sec: effective, effective_ops_per_sec: effective,
			latency: { samples: 20000, timer_ns: 28, p50_ns: p50, p99_ns: 9 * p50, p999_ns: 40 * p50, max_ns: 61500 },
			total: { ...stored.total, failed_swaps: 7 * index * threads * (threads - 1) },
			workers: Array.from({ length: threads }, (_, id) => ({ id, cpu: id, ops: 1000 })),
			...more(index, effective),
		};
	}))));
}

const all = selector => browser.run(wanted => [...document.querySelectorAll(wanted)].map(node => node.textContent), selector);

function choose(selector, text) {
	return browser.run((wanted, value) => {
		Object.assign(document.querySelector(wanted), { value }).dispatchEvent(new Event('change'));
	}, selector, text);
}

// In a wide window and a narrow one, nothing sticks out, and no label of a chart is tiny, cut or on another.
async function isReadable(name) {
	for (const width of [360, 1280]) {
		await browser.resize(width, 720);
		assert.deepEqual(await browser.run(() => {
			const { scrollWidth, clientWidth } = document.documentElement;
			const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

			return [...document.querySelectorAll('figure svg')].flatMap(chart => {
				const labels = [...chart.querySelectorAll('text')];
				const boxes = labels.map(label => label.getBoundingClientRect());
				const { left, right } = chart.getBoundingClientRect();

				return labels.filter((_, i) => boxes[i].height < 10 || boxes[i].left < left || boxes[i].right > right ||
							       boxes.slice(0, i).some(box => meet(box, boxes[i])));
			}).map(label => label.textContent).concat(scrollWidth > clientWidth ? ['the page is too wide'] : []);
		}), []);
		if (process.env.SCREENSHOTS)
			fs.writeFileSync(path.join(process.env.SCREENSHOTS, `${name}-${width}.png`), await browser.wholePageInGrey(width));
	}
}

async function open(code, model, lines, { name = 'history', options = [] } = {}) {
	fs.mkdirSync(path.dirname(path.join(tmp, name)), { recursive: true });
	fs.writeFileSync(path.join(tmp, name), `# model: ${model}\n${lines.join('\n')}\n`);
	const { status, stderr } = spawnSync(tool, ['check', name, '--html', page, ...options], { cwd: tmp });

	assert.equal(status, code, `exit code ${status}: ${stderr}`);
	await browser.open(page);
}

async function find(text) {
	const drawn = await browser.drawn();

	return drawn.findLast(label => label.text === text) ??
	       assert.fail(`no '${text}' among: ${drawn.map(label => label.text).join('; ')}`);
}

// Values go through a queue in overlapping operations, but two leave in the wrong order at `fault`.
function traffic(values, threads, fault) {
	const lines = [];

	for (let i = 0; i < values; i++) {
		const at = 100 * i;
		const [a, b] = [2 * i % threads, (2 * i + 1) % threads];

		if (i === fault)
			lines.push(`${a} ${at} ${at + 9} enqueue 700001`, `${a} ${at + 20} ${at + 29} enqueue 700002`,
				   `${b} ${at + 40} ${at + 49} dequeue -> 700002`,
				   `${b} ${at + 60} ${at + 69} dequeue -> 700001`);
		else
			lines.push(`${a} ${at} ${at + 40 + i % 7} enqueue ${i}`,
				   `${b} ${at + 20} ${at + 90} dequeue -> ${i}`);
	}
	return lines;
}

const cases = {
	async opens_at_the_violation() {
		await open(1, 'queue', traffic(500, 4, 300));
		await shows('header', /history\s+not-linearizable\s+queue, 1,002 operations/);
		await shows('#explanation', /^700001 was enqueued before 700002, but/);
		await shows('#counterexample', /1\s+enqueue 700001\s+line 602[^]*4\s+dequeue -> 700001\s+line 605/);
		const [early, late] = [await find('[1] enqueue 700001'), await find('[4] deq\u2026 -> 700001')];

		assert.ok(isRed(early) && isRed(late) && early.x < late.x);
		assert.ok(Math.abs(early.y - (await find('thread 0')).y) < 3);
		assert.ok(Math.abs(late.y - (await find('thread 1')).y) < 3);
		assert.equal(await browser.text('#order-title'), '');
	},

	async mouse_pans_zooms_and_picks() {
		await open(1, 'queue', traffic(500, 4, 300));
		const label = '[2] enqueue 700002';
		const before = await find(label);

		await browser.mouse('mouseMoved', before);
		await shows('#tip', /line 603, thread 0\ncalled +30020\nreturned 30029/);
		await browser.drag(before, { x: before.x + 90, y: before.y });
		const moved = await find(label);

		assert.equal(Math.round(moved.x - before.x), 90);
		await shows('#details', /^Click/);
		await browser.drag(moved, moved);
		await shows('#details', /^enqueue 700002\nline 603/);
		await browser.mouse('mouseWheel', moved, { deltaX: 0, deltaY: 600 });
		await browser.run(() => {});
		assert.ok(parseInt(await browser.text('#status')) > 30);
		await browser.mouse('mouseMoved', moved);
		await shows('#tip', /line 603/);
	},

	async keyboard_pans_zooms_and_walks() {
		await open(1, 'queue', traffic(500, 4, 300));
		const label = '[3] deq\u2026 -> 700002';
		const before = await find(label);

		await browser.press('ArrowRight');
		assert.ok((await find(label)).x < before.x - 100);
		await browser.press('0');
		await shows('#status', /^1,002 in view/);
		await browser.press('+');
		await shows('#status', /^6\d\d in view/);
		await browser.press('v');
		assert.deepEqual(await find(label), before);
		await browser.press('n', 'p');
		await shows('#details', /line 605/);
		await browser.click('#line');
		await browser.press('2', '0', 'Enter');
		await shows('#details', /^enqueue 9\nline 20/);
		assert.ok(!isRed(await find('enqueue 9')));
	},

	async large_timestamps_and_pending_calls() {
		const top = 2n ** 64n - 1n;

		await open(1, 'stack', ['0 1 2 push 1', `0 ${top - 4n} ${top - 3n} push 2`,
					`1 ${top - 2n} ${top} pop -> 1`, '2 5 - push 3', '2 6 7 pop -> 3']);
		await browser.mouse('mouseMoved', await find('[3] pop -> 1'));
		await shows('#tip', /called +18446744073709551613\nreturned 18446744073709551615 \(\+2\)/);
		await browser.mouse('mouseMoved', { x: 890, y: (await find('push 3')).y });
		await shows('#tip', /^push 3\n[^]*never returned/);
		assert.notEqual((await find('pop -> 3')).y, (await find('push 3')).y);
	},

	async time_axis_is_to_scale() {
		const at = offset => 2n ** 60n + BigInt(offset);

		await open(0, 'stack', [`0 ${at(0)} ${at(19)} push 1`, `1 ${at(20)} ${at(79)} push 2`,
					`2 ${at(80)} ${at(99)} push 3`]);
		await browser.click('#all');
		await browser.run(() => document.getElementById('axis').focus());
		await browser.press('t');
		const [a, b, c] = [await find('push 1'), await find('push 2'), await find('push 3')];

		assert.equal(((c.x - b.x) / (b.x - a.x)).toFixed(2), '3.00');
	},

	async users_text_stays_text() {
		const name = '</script><img src=x>"\x1b<!--';

		await open(1, 'queue', ['0 1 2 dequeue -> "</script><b>\\"é\\x07"'], { name });
		assert.equal(await browser.text('h1'), name.replace('\x1b', '\\x1b'));
		assert.equal(await browser.text('#explanation'),
			     '"</script><b>\\"é\\x07" was dequeued but never enqueued');
		await find('[1] dequeue -> "</script><b>\\"é\\x07"');
		assert.equal(await browser.run(() => document.querySelectorAll('img, code b').length), 0);
	},

	async a_witness_is_listed() {
		await open(0, 'queue', ['0 1 9 enqueue 1', '1 2 8 enqueue 2', '0 10 11 dequeue -> 2'],
			   { options: ['--witness'] });
		await shows('#order', /^1\s+enqueue 2\s+line 3\s+2\s+enqueue 1\s+line 2\s+3\s+dequeue/);
		assert.ok(isGreen(await find('enqueue 1')));
		await browser.click('#order button:nth-child(2)');
		await shows('#details', /^enqueue 1\n[^]*step 2 of the legal order/);
	},

	async the_search_shows_its_dead_end() {
		const writes = Array.from({ length: 40 }, (_, i) => `${i % 3} ${4 * i} ${4 * i + 2} write ${i + 1}`);

		await open(1, 'register', [...writes, '0 200 210 read -> 39', '1 202 220 read -> 7']);
		await shows('#state', /40/);
		await shows('#blocked', /read -> 39\s+line 42\s+\S.*40[^]*read -> 7\s+line 43/);
		await shows('#order', /^31\s+write 31[^]*40\s+write 40\s+line 41$/);
		assert.ok((await browser.drawn()).some(label => /read -> 39/.test(label.text) && isRed(label)));
		await browser.run(() => document.getElementById('earlier').scrollIntoView({ block: 'center' }));
		await browser.click('#earlier');
		await shows('#order', /^21\s+write 21/);
	},

	async hundreds_of_threads() {
		await open(1, 'queue', traffic(3000, 600, 2000));
		assert.deepEqual((await texts()).filter(text => /^thread/.test(text)).slice(0, 3),
				 ['thread 400', 'thread 401', 'thread 0']);
		assert.ok(isRed(await find('[1] enqueue 700001')));
		await browser.press(...Array(20).fill('PageDown'));
		await find('thread 599');
		await browser.press('v', '0');
		await find('thread 400');
	},

	async a_thread_for_each_operation() {
		await open(0, 'queue', traffic(3000, 6000));
		assert.deepEqual((await texts()).filter(text => /^(row|thread)/.test(text)), ['row 0', 'row 1']);
	},

	async no_operations() {
		await open(0, 'queue', ['# operations: 0']);
		await browser.press('n', '+', '0');
		await shows('#status', /^0 in view/);
	},

	async a_million_operations() {
		await open(1, 'queue', traffic(499999, 8, 400000));
		assert.ok(fs.statSync(page).size < 25e6);
		assert.ok(isRed(await find('[1] enqueue 700001')));
		await shows('#counterexample', /line 800002/);
		await browser.press('0');
		await shows('#status', /^1,000,000 in view/);
		assert.ok(isRed(await find('1')));
		const gaps = await browser.run(() => document.getElementById('chart').getContext('2d')
			.getImageData(130, 46, 740, 1).data.filter((red, i) => i % 4 === 0 && red > 240).length);

		assert.equal(gaps, 0, 'a busy thread seems to pause');
		// Counted rather than timed, so that a busy machine cannot fail it.
		const bars = await browser.run(() => {
			const pen = document.getElementById('chart').getContext('2d');
			let count = 0;

			pen.fillRect = () => count++;
			chart.draw();
			delete pen.fillRect;
			chart.draw();
			return count;
		});

		assert.ok(bars > 1000 && bars < 20000, `${bars} bars in a frame`);
	},

	async report_draws_every_point() {
		await report(runs => runs.map(run => ({ ...run, ops_per_sec: 1e6 * (20 / run.threads + run.repeat) })));
		const facts = await browser.run(() => ({
			heights: [...document.querySelectorAll('.effective_ops_per_sec circle')].map(dot => +dot.getAttribute('cy')),
			shares: [...document.querySelectorAll('.shares')].map(bar => bar.children.length),
		}));

		assert.deepEqual((await all('figcaption')).slice(0, 3), ['effective ops/s', 'p50 latency', 'p99 latency']);
		assert.deepEqual(facts.shares, [1, 2]);
		assert.equal((await all('.mark title'))[1], 'ms, 2 threads: 12.5M (11.0M to 14.0M)');
		assert.ok(facts.heights[0] < facts.heights[1], 'the faster point is not the higher');
		await shows('tbody', /linearizable/);
	},

	async report_ranks_within_each_model() {
		const rates = [10, 49.2, 100, 100.5, 300];

		await sweep(['slow', 'quick', 'one', 'other', 'wrong'], [4], index => rates[index], index => ({
			model: index < 2 ? 'queue' : 'stack', verdict: index === 4 ? 'not-linearizable' : 'linearizable',
		}));
		assert.deepEqual(await all('.answer'),
				 ['quick is fastest: 4.92 times as fast as slow.', 'The runs cannot tell other from one.']);
		assert.deepEqual(await all('.name'), ['quick', 'slow', 'other', 'one', 'wrong']);
		await shows('.ranking', /^queue, pairs: effective ops\/s on 4 threads[^]*49\.2M[^]*4\.92\u00d7 slower \(4\.\d+ to [45]\.\d+\)/);
		await shows('#warnings', /wrong is not-linearizable/);
		await shows('table', /sampled max\s+timer floor\s+latency samples[^]*61\.5 \u00b5s\s+28 ns\s+20\.0k/);
		assert.deepEqual(await all('figure, .idle'), []);
		await isReadable('models');
	},

	async report_claims_no_more_than_the_runs_show() {
		await report(([run]) => [run, { ...run, target: 'other', ops_per_sec: 1e6 }]);
		await shows('.answer', /cannot tell which is fastest: too few runs/);
		await sweep(['busy', 'starved'], [1, 2], index => 20 - 10 * index, (index, effective) => ({
			ops_per_sec: effective * (index ? 4 : 1), latency: { samples: 2000, p50_ns: 50, p99_ns: 90, p999_ns: 777 },
		}));
		await shows('.ranking', /busy is fastest[^]*starved\s+10\.0M[^]*idle share 75%/);
		await shows('.note', /2\.00k latency samples.*too few to support it, p99\.9 is left out/);
		assert.doesNotMatch((await all('figure, table')).join(), /p99\.9|777 ns/);
	},

	async report_of_two_targets_on_64_counts() {
		await sweep(['ms', 'spin-queue'], Array.from({ length: 64 }, (_, i) => i + 1),
			    (index, threads) => index ? 60 / threads ** 0.7 : 30 / threads ** 0.3);
		await shows('.stretches', /spin-queue at 1 to \d; (cannot tell at [^;]*; )?ms at \d to 64/);
		await isReadable('two');
		await choose('.ranking select', '1 thread');
		await shows('.answer', /^spin-queue is fastest: 2\.00 times/);
	},

	async report_of_fifteen_targets() {
		const targets = Array.from({ length: 15 }, (_, i) => `${i % 4 ? 'queue' : 'a-rather-long-named-queue'}-${i}`);
		const rate = (index, threads) => (60 - 3 * index) * threads ** (index / 20 - 0.6);

		await sweep(targets, [64], rate);
		await isReadable('fifteen-at-one-count');
		await sweep(targets, [1, 2, 4, 8, 16, 32, 64], rate);
		assert.deepEqual(await all('figcaption'), await all('.name'));
		assert.equal((await all('figure:first-child .mark')).length, 7);
		await isReadable('fifteen');
		await choose('#cases select', 'p99 latency');
		assert.equal((await all('figure.p99_ns')).length, 15);
		await browser.run(() => document.querySelector('#cases summary').click());
		await browser.run(() => new Promise(resolve => setTimeout(resolve)));
		assert.equal((await all('tbody tr')).length, 105);
	},

	async report_keeps_text_as_text() {
		const markup = '</script><img src=x onerror=alert(1)>';

		await report(runs => runs.map(run => ({ ...run, target: markup, warnings: [markup], emulated: true })));
		assert.equal(await browser.run(() => document.images.length), 0);
		assert.equal(await browser.text('#warnings'), markup);
		await shows('h2', /emulated/);
	},
};

async function main() {
	const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(cases);

	console.log(`KTAP version 1\n1..${names.length}`);
	await browser.start();
	for (const [index, name] of names.entries()) {
		try {
			browser.problems = [];
			await cases[name]();
			assert.deepEqual(browser.problems, []);
			console.log(`ok ${index + 1} ${name}`);
		} catch (error) {
			console.log([error.stack, ...browser.problems].join('\n').replace(/^/gm, '# '));
			console.log(`not ok ${index + 1} ${name}`);
			process.exitCode = 1;
		}
		if (process.env.SCREENSHOTS)
			fs.writeFileSync(path.join(process.env.SCREENSHOTS, `${name}.png`), await browser.screenshot());
	}
	await browser.stop();
}

process.on('exit', () => fs.rmSync(tmp, { recursive: true, force: true, maxRetries: 5 }));
main();
