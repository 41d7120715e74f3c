// Runs jobs away from R's thread, one after another, on a thread that lasts as long as the process.
// TBB builds its state anew for each thread that calls it, and some builds of its old releases
// (conda-forge's RcppParallel before 5.1.11) crash when that happens a second time.
#ifndef MULTIRECIP_LAUNCHER_H
#define MULTIRECIP_LAUNCHER_H

#include <functional>
#include <future>

namespace multirecip {

// Not for a forked child, which lacks that thread.
std::future<void> launch(std::function<void()> job);

}  // namespace multirecip

#endif
