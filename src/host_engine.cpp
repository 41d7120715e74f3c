#include "host_engine.h"

// Leaves out RMatrix.h, which is not needed, and in RcppParallel 5 warns under C++17.
#define __RCPP_PARALLEL_RMATRIX__  // NOLINT(bugprone-reserved-identifier)
#include <RcppParallel.h>

#include <algorithm>
#include <chrono>
#include <exception>
#include <mutex>
#include <string>

#ifndef _WIN32
#include <unistd.h>
#endif

#include "core/base/simd.h"
#include "launcher.h"

namespace multirecip {
namespace {

// A forked child inherits the thread pool's records but not its threads.
#ifdef _WIN32
bool is_forked() { return false; }
#else
const pid_t kLoadedBy = getpid();
bool is_forked() { return getpid() != kLoadedBy; }
#endif

struct Stopped : std::exception {};

constexpr std::chrono::milliseconds kAttendEvery{100};

Route route_named(const std::string& name) {
  if (name == "direct") return Route::kDirect;
  if (name == "general") return Route::kGeneral;
  return name == "interpolated" ? Route::kInterpolated : Route::kAuto;
}

}  // namespace

// RcppParallel only starts the drains. They take tasks from one counter and keep the first
// exception, because its tinythread back end splits ranges badly and swallows exceptions.
class HostEngine::Queue : public RcppParallel::Worker {
 public:
  Queue(std::size_t count, const std::function<void(std::size_t)>& task, const HostEngine& engine)
      : count_(count), task_(task), engine_(engine) {}

  void operator()(std::size_t /*begin*/, std::size_t /*end*/) override { drain(); }

  void drain() {
    try {
      for (std::size_t k = next_++; k < count_; k = next_++) {
        engine_.stop_if_asked();
        task_(k);
        ++done_;
      }
    } catch (...) {
      const std::lock_guard<std::mutex> lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
      engine_.stopping_ = true;
    }
  }

  double share_done() const { return static_cast<double>(done_) / static_cast<double>(count_); }
  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  std::size_t count_;
  const std::function<void(std::size_t)>& task_;
  const HostEngine& engine_;
  std::atomic<std::size_t> next_{0};
  std::atomic<std::size_t> done_{0};
  std::mutex mutex_;
  std::exception_ptr failure_;
};

HostEngine::HostEngine(const Rcpp::List& settings)
    : Engine(is_forked() ? 1 : std::max(1, Rcpp::as<int>(settings["threads"])),
             widest_simd(Rcpp::as<int>(settings["vector_bits"])),
             route_named(Rcpp::as<std::string>(settings["route"]))),
      cores_(Rcpp::as<int>(settings["cores"])),
      tick_(Rcpp::as<Rcpp::RObject>(settings["tick"])) {}

void HostEngine::attend_to_r(const Queue& queue) const {
  Rcpp::checkUserInterrupt();
  if (!tick_.isNULL()) Rcpp::Function(tick_).operator()(queue.share_done());
  last_attended_ = std::chrono::steady_clock::now();
}

void HostEngine::stop_if_asked() const {
  if (stopping_.load(std::memory_order_relaxed)) throw Stopped();
  if (std::this_thread::get_id() == r_thread_ && running_ != nullptr &&
      std::chrono::steady_clock::now() - last_attended_ > kAttendEvery) {
    attend_to_r(*running_);
  }
}

// R's thread starts on the tasks at once, so none of them waits for a helper to wake.
void HostEngine::run(std::size_t count, const std::function<void(std::size_t)>& task) const {
  Queue queue(count, task, *this);
  const int helpers = static_cast<int>(std::min(count, static_cast<std::size_t>(threads()))) - 1;
  std::future<void> help;
  if (helpers == 1) help = launch([&] { queue.drain(); });
  if (helpers > 1) {
    help =
        launch([&] { RcppParallel::parallelFor(0, helpers, queue, 1, std::min(helpers, cores_)); });
  }
  running_ = &queue;
  queue.drain();
  running_ = nullptr;
  if (help.valid()) await(help, queue);
  queue.rethrow();
}

void HostEngine::await(std::future<void>& help, const Queue& queue) const {
  const auto ends_within = [&](std::chrono::milliseconds time) {
    return help.wait_for(time) == std::future_status::ready;
  };
  linger_until([&] { return ends_within({}); });
  try {
    while (!ends_within(kAttendEvery)) attend_to_r(queue);
  } catch (...) {
    stopping_ = true;
    help.wait();
    throw;
  }
  help.get();
}

}  // namespace multirecip

// The size of the vectors that the kernels use here, when they may have `at_most` bits.
// [[Rcpp::export(rng = false)]]
int cpp_vector_bits(int at_most) { return static_cast<int>(multirecip::widest_simd(at_most)); }
