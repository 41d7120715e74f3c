// Runs the core's tasks on R's own thread and on helpers. R's thread looks up from its tasks now
// and then, to watch for interrupts and report progress.
#ifndef MULTIRECIP_HOST_ENGINE_H
#define MULTIRECIP_HOST_ENGINE_H

#include <Rcpp.h>

#include <atomic>
#include <chrono>
#include <future>
#include <thread>

#include "core/base/engine.h"

namespace multirecip {

class HostEngine : public Engine {
 public:
  // `settings` comes from new_engine() in R.
  explicit HostEngine(const Rcpp::List& settings);

  void run(std::size_t count, const std::function<void(std::size_t)>& task) const override;
  void stop_if_asked() const override;

 private:
  class Queue;

  void await(std::future<void>& help, const Queue& queue) const;
  void attend_to_r(const Queue& queue) const;

  int cores_;  // TBB starts no more threads than this, and complains if asked to
  Rcpp::RObject tick_;
  mutable std::atomic<bool> stopping_{false};
  std::thread::id r_thread_ = std::this_thread::get_id();
  mutable const Queue* running_ = nullptr;  // only R's thread touches this
  mutable std::chrono::steady_clock::time_point last_attended_ = std::chrono::steady_clock::now();
};

}  // namespace multirecip

#endif
