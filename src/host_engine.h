// Runs the core's tasks on RcppParallel's threads, while R's own thread watches for interrupts and
// reports progress. With one thread, R's own does the tasks too, and looks up from them to do that.
#ifndef MULTIRECIP_HOST_ENGINE_H
#define MULTIRECIP_HOST_ENGINE_H

#include <Rcpp.h>

#include <atomic>
#include <chrono>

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

  void run_on_threads(Queue& queue, std::size_t drains) const;
  void attend_to_r(const Queue& queue) const;

  int cores_;  // TBB starts no more threads than this, and complains if asked to
  Rcpp::RObject tick_;
  mutable std::atomic<bool> stopping_{false};
  mutable const Queue* own_queue_ = nullptr;  // set while R's thread does the tasks
  mutable std::chrono::steady_clock::time_point last_attended_ = std::chrono::steady_clock::now();
};

}  // namespace multirecip

#endif
