// SPDX-License-Identifier: GPL-2.0
#include <linux/kernel.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/seq_file.h>

#include "worker.h"

#define LFB_SUB_BUCKETS (1U << LFB_LATENCY_SUB_BITS)

void lfb_latency_add(struct lfb_latency *latency, u64 ns)
{
	const unsigned int shift = ilog2(ns | LFB_SUB_BUCKETS) - LFB_LATENCY_SUB_BITS;
	const unsigned int bucket = shift * LFB_SUB_BUCKETS + (ns >> shift);

	latency->buckets[min_t(unsigned int, bucket, LFB_LATENCY_BUCKETS - 1)]++;
	latency->max_ns = max(latency->max_ns, ns);
	latency->timing = false;
}

/* The longest time that goes into @bucket. */
static u64 lfb_bucket_end(unsigned int bucket)
{
	const unsigned int shift = bucket < LFB_SUB_BUCKETS ? 0 : bucket / LFB_SUB_BUCKETS - 1;

	return ((u64)(bucket - shift * LFB_SUB_BUCKETS + 1) << shift) - 1;
}

static u64 lfb_bucket_sum(struct lfb_worker *const *workers, unsigned int count,
			  unsigned int bucket)
{
	u64 samples = 0;

	while (count--)
		samples += workers[count]->latency.buckets[bucket];
	return samples;
}

void lfb_latency_show(struct lfb_worker *const *workers, unsigned int count, struct seq_file *seq)
{
	static const struct {
		const char *name;
		unsigned int per_mille;
	} ranks[] = { { "p50", 500 }, { "p99", 990 }, { "p999", 999 } };
	u64 samples = 0, below = 0, longest = 0;
	unsigned int i, bucket;

	for (bucket = 0; bucket < LFB_LATENCY_BUCKETS; bucket++)
		samples += lfb_bucket_sum(workers, count, bucket);
	seq_printf(seq, " samples=%llu", samples);
	if (!samples)
		return;

	for (i = 0; i < count; i++)
		longest = max(longest, workers[i]->latency.max_ns);
	for (i = 0, bucket = 0; i < ARRAY_SIZE(ranks); i++) {
		while (below * 1000 < samples * ranks[i].per_mille)
			below += lfb_bucket_sum(workers, count, bucket++);
		seq_printf(seq, " %s_ns=%llu", ranks[i].name,
			   min(lfb_bucket_end(bucket - 1), longest));
	}
	seq_printf(seq, " max_ns=%llu", longest);
}
