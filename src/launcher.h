// Runs jobs away from R's thread, one after another, on a thread that lasts as long as the process.
// TBB builds its state anew for each thread that calls it, and some builds of its old releases
// (conda-forge's RcppParallel before 5.1.11) crash when that happens a second time.
#ifndef MULTIRECIP_LAUNCHER_H
#define MULTIRECIP_LAUNCHER_H

#include <chrono>
#include <functional>
#include <future>
#include <thread>

namespace multirecip {

// Not for a forked child, which lacks that thread.
std::future<void> launch(std::function<void()> job);

// Stays awake for a moment before a wait. Many steps are shorter than it takes to wake a thread.
template <class Condition>
void linger_until(const Condition& holds) {
  const auto end = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
  while (!holds() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
}

}  // namespace multirecip

#endif
