// SPDX-License-Identifier: GPL-2.0
/* The peers that are C++ templates. Each is inlined into its four functions. */
#include <boost/lockfree/queue.hpp>
#include <boost/lockfree/stack.hpp>
#include <cds/container/moir_queue.h>
#include <cds/container/msqueue.h>
#include <cds/container/treiber_stack.h>
#include <cds/gc/hp.h>
#include <cds/init.h>
#include <xenium/michael_scott_queue.hpp>
#include <xenium/ramalhete_queue.hpp>
#include <xenium/reclamation/generic_epoch_based.hpp>

#include <atomic>
#include <cerrno>
#include <deque>

#include "peers.h"

namespace
{
using value_t = unsigned long;

/* Boost's free list starts with this many nodes, and grows. */
constexpr size_t boost_reserve = 4096;

template <class Container> struct boost_peer : Container {
	boost_peer() : Container(boost_reserve)
	{
	}
};

/* Each thread attaches itself to libcds on first use. It is never shut down. */
inline void attach_to_cds()
{
	static thread_local bool attached;

	if (__builtin_expect(attached, 1))
		return;
	static const auto *const collector = (cds::Initialize(), new cds::gc::HP());

	(void)collector;
	cds::threading::Manager::attachThread();
	attached = true;
}

struct cds_attached {
	cds_attached()
	{
		attach_to_cds();
	}
};

template <class Container> struct cds_peer : cds_attached, Container {
	bool push(value_t value)
	{
		attach_to_cds();
		return Container::push(value);
	}
	bool pop(value_t &value)
	{
		attach_to_cds();
		return Container::pop(value);
	}
};

/* The stack has it by default. */
struct cds_backoff : cds::container::msqueue::traits {
	using back_off = cds::backoff::Default;
};

/* ramalhete_queue holds only pointers, and keeps their top bits for itself. */
template <template <class, class...> class Queue> struct xenium_peer {
	Queue<char *, xenium::policy::reclaimer<xenium::reclamation::new_epoch_based<>>,
	      xenium::policy::backoff<xenium::exponential_backoff<1024>>>
		queue;

	bool push(value_t value)
	{
		queue.push(reinterpret_cast<char *>(value));
		return true;
	}
	bool pop(value_t &value)
	{
		char *pointer;

		if (!queue.try_pop(pointer))
			return false;
		value = reinterpret_cast<value_t>(pointer);
		return true;
	}
};

template <bool fifo> struct alignas(64) locked_deque {
	std::atomic<bool> held{ false };
	std::deque<value_t> values;

	void lock()
	{
		while (held.exchange(true, std::memory_order_acquire)) {
			while (held.load(std::memory_order_relaxed))
				cds::backoff::pause()();
		}
	}
	bool push(value_t value)
	{
		lock();
		values.push_back(value);
		held.store(false, std::memory_order_release);
		return true;
	}
	bool pop(value_t &value)
	{
		lock();
		const bool found = !values.empty();

		if (found) {
			value = fifo ? values.front() : values.back();
			fifo ? values.pop_front() : values.pop_back();
		}
		held.store(false, std::memory_order_release);
		return found;
	}
};
} // namespace

#define DEFINE_PEER(id, ...)                                                          \
	using id##_type = __VA_ARGS__;                                                \
	void *id##_create(const struct lfbench_params *)                              \
	{                                                                             \
		return new id##_type;                                                 \
	}                                                                             \
	void id##_destroy(void *instance)                                             \
	{                                                                             \
		delete static_cast<id##_type *>(instance);                            \
	}                                                                             \
	int id##_insert(void *instance, value_t value)                                \
	{                                                                             \
		return static_cast<id##_type *>(instance)->push(value) ? 0 : -ENOMEM; \
	}                                                                             \
	bool id##_remove(void *instance, value_t *value)                              \
	{                                                                             \
		return static_cast<id##_type *>(instance)->pop(*value);               \
	}

DEFINE_PEER(boost_stack, boost_peer<boost::lockfree::stack<value_t>>)
DEFINE_PEER(boost_queue, boost_peer<boost::lockfree::queue<value_t>>)
DEFINE_PEER(cds_treiber, cds_peer<cds::container::TreiberStack<cds::gc::HP, value_t>>)
DEFINE_PEER(cds_ms, cds_peer<cds::container::MSQueue<cds::gc::HP, value_t, cds_backoff>>)
DEFINE_PEER(cds_moir, cds_peer<cds::container::MoirQueue<cds::gc::HP, value_t, cds_backoff>>)
DEFINE_PEER(xenium_ms, xenium_peer<xenium::michael_scott_queue>)
DEFINE_PEER(xenium_faa, xenium_peer<xenium::ramalhete_queue>)
DEFINE_PEER(locked_stack, locked_deque<false>)
DEFINE_PEER(locked_queue, locked_deque<true>)
